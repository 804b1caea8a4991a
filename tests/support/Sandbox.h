#pragma once

#include <QTemporaryDir>
#include <filesystem>

namespace tessera::test {

/// A folder that is removed with all that is in it.
class Folder {
public:
    [[nodiscard]] std::filesystem::path path() const { return folder_.path().toStdString(); }
    std::filesystem::path operator/(const std::filesystem::path& name) const { return path() / name; }

private:
    QTemporaryDir folder_;
};

/// Keeps the process away from the user's display, preferences and sound card, and seeds the property tests.
class Sandbox {
public:
    Sandbox();

private:
    Folder home_;
};

std::string contentOf(const std::filesystem::path& path);
/// Makes the folders on the way, and returns `path`.
std::filesystem::path writeText(const std::filesystem::path& path, const std::string& content);

} // namespace tessera::test
