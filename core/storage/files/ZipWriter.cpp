#include "core/storage/files/ZipWriter.h"

#include <minizip/zip.h>

#include <cerrno>
#include <utility>

namespace tessera {
namespace {

void requireZipped(bool succeeded) {
    if (!succeeded) {
        throw std::system_error(errno != 0 ? errno : EIO, std::generic_category());
    }
}

} // namespace

ZipWriter::ZipWriter(const std::filesystem::path& path)
    : archive_(zipOpen64(path.string().c_str(), APPEND_STATUS_CREATE)) {
    requireZipped(archive_ != nullptr);
}

ZipWriter::~ZipWriter() {
    if (archive_ != nullptr) {
        zipClose(archive_, nullptr);
    }
}

void ZipWriter::add(const std::string& name, std::string_view bytes, Packing packing) {
    // The earliest date that the format has, so that equal sessions are equal files.
    zip_fileinfo facts{};
    facts.tmz_date.tm_year = 1980;
    facts.tmz_date.tm_mday = 1;
    constexpr uLong nameIsUtf8 = 1U << 11U;
    const bool deflated = packing == Packing::Deflated;
    const bool needs64Bits = bytes.size() >= UINT32_MAX;
    requireZipped(zipOpenNewFileInZip4_64(archive_, name.c_str(), &facts, nullptr, 0, nullptr, 0, nullptr,
                                          deflated ? Z_DEFLATED : 0, deflated ? Z_DEFAULT_COMPRESSION : 0, 0,
                                          -MAX_WBITS, DEF_MEM_LEVEL, Z_DEFAULT_STRATEGY, nullptr, 0, 0, nameIsUtf8,
                                          static_cast<int>(needs64Bits)) == ZIP_OK);
    constexpr std::size_t blockBytes = 1U << 24U;
    for (std::size_t first = 0; first < bytes.size(); first += blockBytes) {
        const std::string_view block = bytes.substr(first, blockBytes);
        requireZipped(zipWriteInFileInZip(archive_, block.data(), static_cast<unsigned>(block.size())) == ZIP_OK);
    }
    requireZipped(zipCloseFileInZip(archive_) == ZIP_OK);
}

void ZipWriter::finish() {
    requireZipped(zipClose(std::exchange(archive_, nullptr), nullptr) == ZIP_OK);
}

} // namespace tessera
