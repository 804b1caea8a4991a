#pragma once

#include "core/base/Context.h"
#include "core/base/Sound.h"
#include "core/io/ExportSize.h"

#include <optional>

// A result, or a stretch of it, as a sound file.
namespace tessera {

struct SoundOptions {
    Depth depth = Depth::Bits24;
    /// Only these seconds are written, at the level that they have in the whole and with their place as a time stamp.
    std::optional<Interval> selection;
};

/// The form of a result, which all its stems share.
struct SoundShape {
    int rateHz = 0;
    Index channels = 1;
    Index lengthSamples = 0;

    static SoundShape of(const Sound& sound) { return {sound.rateHz, sound.channels(), sound.length()}; }

    /// Whether any sample lies in the selection.
    [[nodiscard]] bool holds(Interval selection) const;
    /// All of them when there is no selection. Throws an Error for one that holds no sample.
    [[nodiscard]] Range samplesIn(const std::optional<Interval>& selection) const;
    [[nodiscard]] double bytesAs(const SoundOptions& options) const;
};

/// The bytes of the file.
std::string encodeSelection(const Sound& sound, Container container, const SoundOptions& options,
                            const std::string& comment = {});

void exportSound(const std::filesystem::path& path, const Sound& sound, const SoundOptions& options,
                 const std::string& comment, const Context& context);

/// Whether it stays under the smallest step that `depth` can hold.
bool isSilentAt(float peak, Depth depth);

/// `wanted`, or floats for a sound that it would clip.
inline Depth depthThatHolds(float peak, Depth wanted) {
    return peak > 1 ? Depth::Float : wanted;
}

} // namespace tessera
