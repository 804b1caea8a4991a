#pragma once

#include "core/piece/KeptGrains.h"

#include <QString>

// How the Arrange workspace words times and grains.
namespace tessera::ui {

/// "1:18.0".
QString clockText(double seconds, int decimals = 1);
/// "+3" or "−7".
QString signedText(double number);
/// "from 12.4 s, −7 semitones".
QString originText(const Grain& grain);
QString nameOfSound(const KeptGrains& kept, Index sound);

} // namespace tessera::ui
