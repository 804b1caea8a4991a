#pragma once

#include <QImage>

#include <string>

// The pictures of a lesson, as the bytes of PNG and JPEG files.
namespace tessera::ui {

/// No larger than `bounds`. It is null unless the bytes are a PNG or JPEG file of a sensible number of pixels.
QImage decodePicture(const std::string& bytes, QSize bounds);

/// The same picture with nothing that says where, when or by whom it was taken. Throws an Error for a damaged one.
std::string anonymousPicture(const std::string& bytes);

} // namespace tessera::ui
