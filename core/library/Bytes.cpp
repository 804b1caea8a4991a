#include "core/library/Bytes.h"

#include "core/base/Random.h"

namespace tessera {

std::uint64_t checksumOf(std::string_view bytes) {
    std::uint64_t sum = scramble(bytes.size());
    std::uint64_t place = 0;
    const auto add = [&](Index count) {
        std::uint64_t word = 0;
        std::memcpy(&word, bytes.data(), count);
        bytes.remove_prefix(count);
        place += 0x9e3779b97f4a7c15ULL;
        sum += scramble(word ^ place);
    };
    while (bytes.size() >= sizeof sum) {
        add(sizeof sum);
    }
    if (!bytes.empty()) {
        add(bytes.size());
    }
    return sum;
}

} // namespace tessera
