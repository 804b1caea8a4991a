#pragma once

#include "core/base/Sound.h"
#include "core/run/Session.h"
#include "core/storage/export/ExportSize.h"

#include <optional>

// A result, or a stretch of it, as a sound file.
namespace tessera {

struct SoundOptions {
    Depth depth = Depth::Bits24;
    /// Only these seconds are written, at the level that they have in the whole and with their place as a time stamp.
    std::optional<Interval> selection;
    /// Whether the comment of the whole sound holds the project, and so the paths of its inputs.
    bool embedsProject = false;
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

/// Sentences about where an export departs from what was asked.
using Remarks = std::vector<std::string>;

/// Writes the sounds of one export so that none clips. All get one gain, which the result alone decides, so its stems
/// and its sessions add up to its sound whenever each was exported.
class SoundEncoder {
public:
    /// `mix` is that of `recipe`, for a caller that has rendered it already.
    SoundEncoder(const Snapshot& snapshot, const Recipe& recipe, SoundOptions options,
                 const SharedSound& mix = nullptr);

    /// The bytes of the file. A part can be louder than the whole, and is then written in floats.
    std::string encode(const Sound& sound, Container container = Container::Wav, const std::string& comment = {});

    /// Whether what would be written stays under the smallest step.
    [[nodiscard]] bool isSilent(const Sound& sound) const;

    /// What has been done so that nothing in `name` clips.
    [[nodiscard]] Remarks remarksOn(const std::filesystem::path& name) const;

private:
    SoundOptions options_;
    float gain_ = 1;
    Index floatFiles_ = 0;
};

/// The mix of `recipe`.
Remarks exportSound(const std::filesystem::path& path, const Snapshot& snapshot, const Recipe& recipe,
                    const SoundOptions& options);

/// One part in floats, at the level that it has in the result.
void exportPart(const std::filesystem::path& path, const Snapshot& snapshot, Index part);

} // namespace tessera
