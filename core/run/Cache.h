#pragma once

#include "core/base/Index.h"

#include <map>
#include <memory>
#include <typeindex>

namespace tessera {

/// Finds a result again for as long as anyone still holds it, so it needs no budget of its own. For one thread.
///
/// A key is a struct with a defaulted <=> that holds all that the result depends on. Where the function that makes the
/// result takes that struct in place of the method's options, it cannot depend on a setting that the key lacks.
class Cache {
public:
    /// `make` returns a shared pointer, and is called unless the result for `key` is still held.
    template <typename Key, typename Make>
    auto get(const Key& key, const Make& make) {
        using Result = std::remove_const_t<typename decltype(make())::element_type>;
        std::shared_ptr<const Result> result = find<Result>(key);
        if (!result) {
            result = make();
            tableOf<Key, Result>().put(key, result);
        }
        return result;
    }

    /// Null when it is not there.
    template <typename Result, typename Key>
    [[nodiscard]] std::shared_ptr<const Result> find(const Key& key) {
        const auto& entries = tableOf<Key, Result>().entries;
        const auto found = entries.find(key);
        return found == entries.end() ? nullptr : found->second.lock();
    }

private:
    template <typename Key, typename Result>
    struct Table {
        std::map<Key, std::weak_ptr<const Result>> entries;
        Index sweepAtSize = 0;

        void put(const Key& key, const std::shared_ptr<const Result>& result) {
            if (entries.size() >= sweepAtSize) {
                std::erase_if(entries, [](const auto& entry) { return entry.second.expired(); });
                sweepAtSize = 2 * entries.size() + 16;
            }
            entries[key] = result;
        }
    };

    template <typename Key, typename Result>
    Table<Key, Result>& tableOf() {
        std::shared_ptr<void>& table = tables_[typeid(Table<Key, Result>)];
        if (!table) {
            table = std::make_shared<Table<Key, Result>>();
        }
        return *static_cast<Table<Key, Result>*>(table.get());
    }

    std::map<std::type_index, std::shared_ptr<void>> tables_;
};

} // namespace tessera
