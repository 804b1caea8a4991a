#pragma once

#include "core/methods/mosaic/Material.h"
#include "core/methods/mosaic/hits/Matching.h"

namespace tessera::mosaic::hits {

/// Two hits whose patterns have a larger cosine are of one kind, as two kicks are.
constexpr float sameKind = 0.6F;

/// The settings of a mosaic of hits. mosaic/Parameters.cpp says what each means.
struct Options {
    MatchOptions match;
    Index repetitionFrames = 0;
    Index polyphony = 1;
    Index iterations = 1;
    Index settlingIterations = 0;
    bool dampsTails = true;
    std::uint64_t seed = 0;
};

/// What a mosaic of hits is computed from, once the sounds are analysed.
struct Job {
    /// With a value in place of each automatic one.
    Settings settings;
    Options options;
    std::shared_ptr<const Material> material;
    std::shared_ptr<const Matching> matching;
    /// For each voice, what its cells count for when the rules rank them. Null when no hit is favoured.
    SharedMatrix rankWeights;

    [[nodiscard]] const ArrangedSound& soundOf(const Hit& hit) const { return (*material->sources)[hit.file]; }
};

Job jobOf(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context);

} // namespace tessera::mosaic::hits
