#pragma once

#include "core/base/Matrix.h"

#include <map>
#include <string>

namespace tessera {

/// Finds a result again for as long as anyone still holds it, so it needs no budget of its own. For one thread.
class Cache {
public:
    /// `key` names everything that the result depends on, its type included.
    template <typename Make>
    auto get(const std::string& key, const Make& make) {
        using Shared = decltype(make());
        if (const auto found = entries_[key].lock()) {
            return std::static_pointer_cast<typename Shared::element_type>(found);
        }
        Shared made = make();
        if (entries_.size() >= sweepAtSize_) {
            std::erase_if(entries_, [](const auto& entry) { return entry.second.expired(); });
            sweepAtSize_ = 2 * entries_.size() + 16;
        }
        entries_[key] = made;
        return made;
    }

    /// Null when it is not there.
    template <typename Result>
    [[nodiscard]] std::shared_ptr<const Result> find(const std::string& key) const {
        return entries_.contains(key) ? std::static_pointer_cast<const Result>(entries_.at(key).lock()) : nullptr;
    }

private:
    std::map<std::string, std::weak_ptr<const void>> entries_;
    std::size_t sweepAtSize_ = 0;
};

} // namespace tessera
