#pragma once

#include "core/library/Recording.h"
#include "core/recipe/Recipe.h"

namespace tessera {

struct Filter;

/// A corner of a grain's envelope.
struct EnvelopePoint {
    /// Since the grain's start.
    float seconds = 0;
    float gain = 0;
};

/// A stretch of a sound, placed in the mosaic. It is transposed as a sampler does it: higher is faster.
struct Grain {
    /// Which of the arrangement's sounds.
    Index sound = 0;
    /// Where it starts in the mosaic, and in the whole file. Either may be negative, and what lies outside is silent.
    double targetSeconds = 0;
    double sourceSeconds = 0;
    double semitones = 0;
    /// 1, or -1 for a grain that is turned upside down.
    float sign = 1;
    /// Straight lines between points at rising times. The first is at 0, and the last is the grain's end.
    std::vector<EnvelopePoint> envelope;
    /// Applies after the envelope, and may be null.
    std::shared_ptr<const Filter> filter;
    /// A constant that the recording has in all its samples, and that is taken out first.
    float offset = 0;
    /// A grain loses its subsonics, which its envelope would turn into thumps. An input that is only being heard or
    /// analysed keeps them.
    bool keepsSubsonics = false;

    [[nodiscard]] double seconds() const { return envelope.back().seconds; }
};

/// A sound that grains may be taken from.
struct ArrangedSound {
    std::string name;
    /// Empty for a built-in sound.
    std::filesystem::path path;
    SoundPlace place;
    SharedRecording recording;
};

/// A mosaic as a plain list of grains. The mix, the stems and the grain list are all made from it.
struct Arrangement {
    int rateHz = 0;
    Index channels = 1;
    Index lengthSamples = 0;
    /// All the sources, whether they are used or not.
    std::shared_ptr<const std::vector<ArrangedSound>> sounds;
    /// In the order of their start.
    std::vector<Grain> grains;
};

using SharedArrangement = std::shared_ptr<const Arrangement>;

} // namespace tessera
