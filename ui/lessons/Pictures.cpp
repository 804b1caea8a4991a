#include "ui/lessons/Pictures.h"

#include "core/storage/formats/matrices/MatrixFormats.h"
#include "core/storage/lessons/Lesson.h"

#include <QBuffer>
#include <QImageReader>

namespace tessera::ui {

QImage decodePicture(const std::string& bytes, QSize bounds) {
    constexpr qint64 mostPixels = 25'000'000;
    const QByteArray format = QByteArray::fromStdString(mediaTypeOfPicture(bytes)).replace("image/", "");
    QBuffer file;
    file.setData(QByteArray::fromStdString(bytes));
    QImageReader reader(&file, format);
    reader.setAutoDetectImageFormat(false);
    reader.setAutoTransform(true);
    const QSize size = format.isEmpty() ? QSize() : reader.size();
    if (size.isEmpty() || qint64{size.width()} * size.height() > mostPixels) {
        return {};
    }
    const QImage image = reader.read();
    return image.isNull() ? image
                          : image.scaled(bounds.boundedTo(image.size()), Qt::KeepAspectRatio, Qt::SmoothTransformation);
}

std::string anonymousPicture(const std::string& bytes) {
    QBuffer file;
    file.setData(QByteArray::fromStdString(bytes));
    if (QImageReader(&file).transformation() == QImageIOHandler::TransformationNone) {
        return withoutMetadata(bytes);
    }
    // Only its metadata says which way is up, so it is turned first. At this size it stays under a lesson's limit.
    constexpr QSize bounds(2400, 2400);
    constexpr int jpegQuality = 90;
    QBuffer upright;
    return withoutMetadata(
        decodePicture(bytes, bounds).save(&upright, "JPEG", jpegQuality) ? upright.data().toStdString() : bytes);
}

} // namespace tessera::ui
