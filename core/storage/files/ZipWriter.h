#pragma once

#include <filesystem>
#include <string_view>

namespace tessera {

/// Writes a ZIP archive entry by entry, so that no more than one needs to be in memory. A failure is a system_error.
class ZipWriter {
public:
    enum class Packing { Stored, Deflated };

    explicit ZipWriter(const std::filesystem::path& path);
    ~ZipWriter();
    ZipWriter(const ZipWriter&) = delete;
    ZipWriter& operator=(const ZipWriter&) = delete;

    /// `name` is UTF-8.
    void add(const std::string& name, std::string_view bytes, Packing packing);
    /// The archive is valid only after this.
    void finish();

private:
    void* archive_;
};

} // namespace tessera
