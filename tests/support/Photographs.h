#pragma once

#include <QBuffer>
#include <QImage>

#include <string>

namespace tessera::test {

/// A JPEG of 32 by 16 pixels whose EXIF block says "Secret place", and gives that `orientation`.
inline std::string photographWithPosition(char orientation = 1) {
    using namespace std::string_literals;
    QImage image(32, 16, QImage::Format_RGB32);
    image.fill(Qt::darkGreen);
    QBuffer file;
    image.save(&file, "JPEG");
    const std::string exif =
        "Exif\0\0MM\0*\0\0\0\x08\0\1\x01\x12\0\3\0\0\0\1\0"s + orientation + "\0\0\0\0\0\0Secret place"s;
    return file.data().toStdString().insert(2, "\xff\xe1\0"s + static_cast<char>(exif.size() + 2) + exif);
}

} // namespace tessera::test
