#pragma once

#include "core/storage/files/JsonField.h"
#include "core/storage/project/Project.h"

// Readers of the parts of a project that need no paths and no other part. Each throws an Error that names its field.
namespace tessera {

Interval readInterval(const JsonField& pair);
Pointer readPointer(const JsonField& object);
Edit readEdit(const JsonField& object);
Settings readSettings(const std::map<std::string, JsonField>& fields, const std::vector<Parameter>& parameters);
std::vector<Section> readSections(const JsonField& piece, const Method& method);
std::vector<CurvePoint> readCurve(const JsonField& piece, const Method& method);
Bookmark readPosition(const JsonField& parent);
Sweep readSweep(const JsonField& object, const Method& method);

} // namespace tessera
