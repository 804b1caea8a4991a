#pragma once

#include "core/base/Context.h"
#include "core/base/Sound.h"

// Brings a decoded sound into the form that the methods work on.
namespace tessera {

/// Subtracts `offset` from all but digital silence, which has none and stays zero.
void subtractOffset(std::span<float> samples, float offset);
/// An excerpt gets what the whole sound would, if it has so many samples more on each side.
constexpr Index offsetReachSamples = 192;

/// The mean of the channels, or the strongest channel where that mean cancels.
Matrix mixToMono(const Matrix& samples);

/// Mixed down or doubled to one or two `channels`.
Matrix withChannels(Matrix samples, Index channels);

/// `sound` at `rateHz`, with one or two `channels`, and with no offset.
Sound condition(const Sound& sound, int rateHz, Index channels, const Context& context);

/// An RMS under four steps of a 16-bit file, -78 dBFS, is dither or a codec's residue. No method builds on it.
constexpr float silenceRms = 0x1p-13F;

/// Whether, once its offset is gone, it never rises above `silenceRms` for a moment.
bool isSilent(const Sound& sound);

} // namespace tessera
