#pragma once

#include <QByteArray>
#include <filesystem>

namespace tessera::ui {

/// A hash of a file's content, in hexadecimal digits. It is empty when there is no regular file to read.
/// Times of modification would not do, since two saves can share one and a backup tool can change one.
QByteArray stampOf(const std::filesystem::path& path);

/// Whether saving to `path` would destroy something other than what had `stamp`.
bool hasChangedSince(const std::filesystem::path& path, const QByteArray& stamp);

} // namespace tessera::ui
