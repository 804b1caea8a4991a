#pragma once

#include "core/storage/formats/matrices/MatrixFile.h"

// The readers that MatrixFile.cpp chooses among. Each throws a BadMatrix, and leaves the fingerprint alone.
namespace tessera {

MatrixReading readTable(std::string_view bytes, std::optional<TableLabels> labels, const Context& context);

bool isNpy(std::string_view firstBytes);
/// One dimension is a column, two are a table, and three are a stack of images. NaN is a missing cell.
MatrixReading readNpy(const InputFile& file, const Context& context);

/// PNG, JPEG, PGM or PPM.
bool isImage(std::string_view firstBytes);
/// A PNG or a JPEG with the same pixels, and with nothing that says where, when or by whom it was taken. Any other
/// bytes come back as they are. Throws an Error for a damaged JPEG.
std::string withoutMetadata(std::string bytes);

/// The grey levels as they are in the file, with the top row first. Colours are mixed to grey.
Matrix readImage(const InputFile& file);

} // namespace tessera
