#pragma once

#include "core/run/Session.h"

namespace tessera::mosaic {

/// The level of the mosaic's sound under that of its target, in steps of a few milliseconds. It shows the attacks,
/// which are shorter than a spectrogram's window. The run must be audible, with the target as its first track.
Panel levelPanel(const Snapshot& snapshot, const Axis& time);

} // namespace tessera::mosaic
