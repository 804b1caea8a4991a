#include "core/platform/GrowingFile.h"

#include <algorithm>

namespace tessera::platform {

GrowingFile::GrowingFile(const std::filesystem::path& path)
    : file_(File::toFill(path)), isRegular_(file_.status().kind == FileKind::Regular) {}

void GrowingFile::writeAt(std::uint64_t offset, std::string_view content) {
    const std::uint64_t end = offset + content.size();
    if (!isRegular_) {
        content.remove_prefix(std::min<std::uint64_t>(bytes_ - offset, content.size()));
    } else {
        file_.seek(offset);
    }
    file_.write(content);
    bytes_ = std::max(bytes_, end);
}

void GrowingFile::makeDurable() const {
    if (isRegular_) {
        file_.makeDurable();
    }
}

} // namespace tessera::platform
