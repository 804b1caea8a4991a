#pragma once

#include "core/base/Sound.h"

namespace tessera::demo {

/// Adds one note of a piano-like voice to `samples`. `pitch` is a MIDI number.
void addPianoNote(Matrix& samples, double onsetSeconds, double heldSeconds, int pitch, double loudness);

/// The first eight bars of the tune from Beethoven's Ninth Symphony (1824), with chords.
Sound odeToJoy();

} // namespace tessera::demo
