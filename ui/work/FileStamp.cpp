#include "ui/work/FileStamp.h"

#include <QCryptographicHash>
#include <QFile>

namespace tessera::ui {

QByteArray stampOf(const std::filesystem::path& path) {
    QFile file(path);
    QCryptographicHash hash(QCryptographicHash::Sha256);
    std::error_code ignored;
    const bool read = is_regular_file(path, ignored) && file.open(QIODevice::ReadOnly) && hash.addData(&file);
    return read ? hash.result().toHex() : QByteArray();
}

bool hasChangedSince(const std::filesystem::path& path, const QByteArray& stamp) {
    const QByteArray now = stampOf(path);
    return !now.isEmpty() && now != stamp;
}

} // namespace tessera::ui
