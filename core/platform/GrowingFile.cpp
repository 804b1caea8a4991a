#include "core/platform/GrowingFile.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>

namespace tessera::platform {

GrowingFile::GrowingFile(const std::filesystem::path& path)
    : file_(open(path.c_str(), O_CREAT | O_TRUNC | O_WRONLY | O_CLOEXEC, 0666)),
      isRegular_(file_.status().kind == FileKind::Regular) {}

void GrowingFile::writeAt(std::uint64_t offset, std::string_view content) {
    const std::uint64_t end = offset + content.size();
    if (!isRegular_) {
        content.remove_prefix(std::min<std::uint64_t>(bytes_ - offset, content.size()));
    } else if (lseek(file_.descriptor(), static_cast<off_t>(offset), SEEK_SET) < 0) {
        throw std::system_error(errno, std::generic_category());
    }
    file_.write(content);
    bytes_ = std::max(bytes_, end);
}

void GrowingFile::makeDurable() const {
    if (isRegular_ && fdatasync(file_.descriptor()) < 0) {
        throw std::system_error(errno, std::generic_category());
    }
}

} // namespace tessera::platform
