#include "core/storage/export/ExportSize.h"

#include "core/base/Text.h"

#include <array>

namespace tessera {

std::string ExportSize::describe() const {
    return join(isUpperBound ? "up to " : "", files == 1 ? "" : join(files, " files, "),
                bytes < 1e6 ? formatFixed(std::ceil(bytes / 1e3), 0) + " kB" : formatBytes(bytes));
}

double wavBytes(Index samples, Depth depth) {
    constexpr std::array bytesPerSample{2.0, 3.0, 4.0};
    constexpr double headerBytes = 80;
    return headerBytes + static_cast<double>(samples) * bytesPerSample.at(static_cast<std::size_t>(depth));
}

} // namespace tessera
