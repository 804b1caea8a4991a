#include "core/storage/files/ZipReader.h"

#include "core/base/Error.h"

#include <minizip/unzip.h>

#include <array>

namespace tessera {
namespace {

void requireUnzipped(bool succeeded) {
    if (!succeeded) {
        throw Error("it is damaged (its ZIP archive cannot be read)");
    }
}

} // namespace

ZipReader::ZipReader(const std::filesystem::path& path) : archive_(unzOpen64(path.string().c_str()), unzClose) {
    requireUnzipped(archive_ != nullptr);
}

std::optional<ZipReader::Entry> ZipReader::next() {
    const int outcome = entry_ ? unzGoToNextFile(archive_.get()) : unzGoToFirstFile(archive_.get());
    if (outcome == UNZ_END_OF_LIST_OF_FILE) {
        return std::nullopt;
    }
    // The format counts a name's length in 16 bits.
    std::string name(UINT16_MAX, '\0');
    unz_file_info64 facts{};
    requireUnzipped(outcome == UNZ_OK && unzGetCurrentFileInfo64(archive_.get(), &facts, name.data(), name.size(),
                                                                 nullptr, 0, nullptr, 0) == UNZ_OK);
    return entry_ = {name.substr(0, facts.size_filename), facts.uncompressed_size};
}

std::string ZipReader::read() {
    requireUnzipped(entry_ && unzOpenCurrentFile(archive_.get()) == UNZ_OK);
    std::string bytes;
    std::array<char, 1U << 16U> block{};
    while (bytes.size() < entry_->bytes) {
        const int count = unzReadCurrentFile(archive_.get(), block.data(), static_cast<unsigned>(block.size()));
        requireUnzipped(count > 0);
        bytes.append(block.data(), static_cast<std::size_t>(count));
    }
    // Closing compares the checksum.
    requireUnzipped(unzCloseCurrentFile(archive_.get()) == UNZ_OK && bytes.size() == entry_->bytes);
    return bytes;
}

} // namespace tessera
