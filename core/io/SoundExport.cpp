#include "core/io/SoundExport.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/io/OutputFile.h"
#include "core/io/Sndfile.h"

#include <array>

namespace tessera {
namespace {

Index sampleAt(double seconds, const SoundShape& shape) {
    return static_cast<Index>(
        std::clamp(std::round(seconds * shape.rateHz), 0.0, static_cast<double>(shape.lengthSamples)));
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

std::string encodeSelection(const Sound& sound, Container container, const SoundOptions& options,
                            const std::string& comment) {
    if (!options.selection) {
        return encodeSound(sound, container, options.depth, comment);
    }
    const Range samples = SoundShape::of(sound).samplesIn(options.selection);
    return encodeSound({sound.rateHz, sound.samples.rows(samples.begin, samples.end - 1)}, container, options.depth,
                       comment, samples.begin);
}

void exportSound(const std::filesystem::path& path, const Sound& sound, const SoundOptions& options,
                 const std::string& comment, const Context& context) {
    context.report("Writing the sound", 0, 1);
    const std::string bytes =
        encodeSelection(sound, containerFor(path, options.depth, "The sound's file"), options, comment);
    context.throwIfCancelled();
    writeAtomically(path, {bytes});
}

bool isSilentAt(float peak, Depth depth) {
    constexpr std::array smallestSteps{0x1p-15F, 0x1p-23F, std::numeric_limits<float>::min()};
    return peak < smallestSteps.at(static_cast<std::size_t>(depth));
}

} // namespace tessera
