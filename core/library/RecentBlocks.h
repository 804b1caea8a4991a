#pragma once

#include "core/base/Shared.h"

#include <list>
#include <map>
#include <mutex>

namespace tessera {

/// The blocks of samples that were decoded last, within a budget. For any number of threads.
class RecentBlocks {
public:
    struct Key {
        std::uint64_t fingerprint = 0;
        Index block = 0;

        auto operator<=>(const Key&) const = default;
    };

    explicit RecentBlocks(Index budgetBytes) : budgetBytes_(budgetBytes) {}

    /// Null when it is not there.
    SharedMatrix find(const Key& key);
    void put(const Key& key, SharedMatrix samples);

private:
    using Blocks = std::list<std::pair<Key, SharedMatrix>>;

    Index budgetBytes_;
    std::mutex mutex_;
    Index bytes_ = 0;
    /// The latest first.
    Blocks blocks_;
    std::map<Key, Blocks::iterator> places_;
};

} // namespace tessera
