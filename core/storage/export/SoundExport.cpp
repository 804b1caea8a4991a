#include "core/storage/export/SoundExport.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/storage/codecs/Sndfile.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/project/Project.h"

#include <array>

namespace tessera {
namespace {

Index sampleAt(double seconds, const SoundShape& shape) {
    return static_cast<Index>(
        std::clamp(std::round(seconds * shape.rateHz), 0.0, static_cast<double>(shape.lengthSamples)));
}

float peakWithin(const Sound& sound, const std::optional<Interval>& selection) {
    const Range samples = SoundShape::of(sound).samplesIn(selection);
    return selection ? peakOf(sound.samples.rows(samples.begin, samples.end - 1)) : peakOf(sound.samples);
}

} // namespace

bool SoundShape::holds(Interval selection) const {
    return sampleAt(selection.low, *this) < sampleAt(selection.high, *this);
}

Range SoundShape::samplesIn(const std::optional<Interval>& selection) const {
    if (!selection) {
        return {0, lengthSamples};
    }
    if (!holds(*selection)) {
        throw Error(join("The selection from ", formatSignificant(selection->low, 6), " s to ",
                         formatSignificant(selection->high, 6), " s holds none of the sound, which lasts ",
                         formatDuration(static_cast<double>(lengthSamples) / rateHz), ". Select another stretch."));
    }
    return {sampleAt(selection->low, *this), sampleAt(selection->high, *this)};
}

double SoundShape::bytesAs(const SoundOptions& options) const {
    return wavBytes(samplesIn(options.selection).size() * channels, options.depth);
}

SoundEncoder::SoundEncoder(const Snapshot& snapshot, const Recipe& recipe, SoundOptions options, const SharedSound& mix)
    : options_(options) {
    if (options.depth != Depth::Float) {
        const float peak =
            std::max(peakOf(snapshot.result()->samples), peakOf((mix ? mix : snapshot.mix(recipe))->samples));
        gain_ = peak > 1 ? static_cast<float>(highestPeak / peak) : 1;
    }
}

std::string SoundEncoder::encode(const Sound& sound, Container container, const std::string& comment) {
    const bool wouldClip = options_.depth != Depth::Float && gain_ * peakWithin(sound, options_.selection) > 1;
    floatFiles_ += wouldClip ? 1 : 0;
    const Depth depth = wouldClip ? Depth::Float : options_.depth;
    if (!options_.selection && gain_ == 1) {
        return encodeSound(sound, container, depth, {true, comment});
    }
    const Range samples = SoundShape::of(sound).samplesIn(options_.selection);
    return encodeSound({sound.rateHz, gain_ * sound.samples.rows(samples.begin, samples.end - 1)}, container, depth,
                       {true, comment, options_.selection ? std::optional(samples.begin) : std::nullopt});
}

bool SoundEncoder::isSilent(const Sound& sound) const {
    constexpr std::array smallestSteps{0x1p-15F, 0x1p-23F, std::numeric_limits<float>::min()};
    return gain_ * peakWithin(sound, options_.selection) < smallestSteps.at(static_cast<std::size_t>(options_.depth));
}

Remarks SoundEncoder::remarksOn(const std::filesystem::path& name) const {
    const std::string quoted = inQuotes(Input{name}.name());
    Remarks remarks;
    if (gain_ < 1) {
        remarks.push_back(join("The result would clip, so ", quoted, " is ", formatFixed(-20 * std::log10(gain_), 1),
                               " dB quieter. A float WAV keeps the level."));
    }
    if (floatFiles_ > 0) {
        remarks.push_back(join(quoted, " has ", formatCount(static_cast<double>(floatFiles_), "sound"),
                               " in floats, which would clip with whole numbers."));
    }
    return remarks;
}

Remarks exportSound(const std::filesystem::path& path, const Snapshot& snapshot, const Recipe& recipe,
                    const SoundOptions& options) {
    const Container container = containerFor(path, options.depth, "The sound's file");
    const SharedSound mix = snapshot.mix(recipe);
    snapshot.context().report("Writing the sound", 0, 1);
    const Bookmark position = bookmarkAt(snapshot.run().steps(), snapshot.position());
    const std::string comment = options.embedsProject ? recipeComment(recipe, position, path) : "";
    SoundEncoder encoder(snapshot, recipe, options, mix);
    const std::string bytes = encoder.encode(*mix, container, comment);
    snapshot.context().throwIfCancelled();
    writeAtomically(path, {bytes});
    Remarks remarks = encoder.remarksOn(path);
    if (options.embedsProject && comment.empty()) {
        remarks.emplace_back("The project is too long for a sound's comment, and is not embedded. Save it instead.");
    }
    return remarks;
}

void exportPart(const std::filesystem::path& path, const Snapshot& snapshot, Index part) {
    const std::string bytes = encodeSound(snapshot.run().as<MadeOfParts>().renderParts(snapshot, {part}),
                                          Container::Wav, Depth::Float, {.isExport = true});
    snapshot.context().throwIfCancelled();
    writeAtomically(path, {bytes});
}

} // namespace tessera
