#include "core/base/Units.h"

#include "core/base/Text.h"

#include <array>

namespace tessera {

std::string noteName(double pitch) {
    constexpr std::array names{"C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"};
    const auto key = std::lround(std::max(pitch, 0.0));
    return names.at(static_cast<std::size_t>(key % 12)) + std::to_string(key / 12 - 1);
}

} // namespace tessera
