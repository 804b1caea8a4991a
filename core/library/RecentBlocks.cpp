#include "core/library/RecentBlocks.h"

#include "core/base/Matrix.h"

namespace tessera {

SharedMatrix RecentBlocks::find(const Key& key) {
    const std::lock_guard lock(mutex_);
    const auto place = places_.find(key);
    if (place == places_.end()) {
        return nullptr;
    }
    blocks_.splice(blocks_.begin(), blocks_, place->second);
    return place->second->second;
}

void RecentBlocks::put(const Key& key, SharedMatrix samples) {
    const std::lock_guard lock(mutex_);
    if (places_.contains(key)) {
        return;
    }
    blocks_.emplace_front(key, std::move(samples));
    bytes_ += bytesOf(*blocks_.front().second);
    places_[key] = blocks_.begin();
    while (bytes_ > budgetBytes_) {
        bytes_ -= bytesOf(*blocks_.back().second);
        places_.erase(blocks_.back().first);
        blocks_.pop_back();
    }
}

} // namespace tessera
