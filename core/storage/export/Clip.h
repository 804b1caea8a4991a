#pragma once

#include "core/base/Context.h"
#include "core/base/Shared.h"

#include <string>

// Small copies of sounds, to be listened to in a browser.

namespace tessera {

constexpr double mostClipSeconds = 60;

/// The gain that makes a clip of `sound` as loud as other clips, as far as its peak allows.
float clipGain(const Sound& sound);

/// The opening of `sound` times `gain`, or less where it would clip, as the bytes of an MP3 file. That is the one
/// compressed format that every browser plays.
std::string encodeClip(const Sound& sound, float gain, const Context& context);

} // namespace tessera
