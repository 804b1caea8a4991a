#include "core/run/Separation.h"

#include "core/run/Session.h"

namespace tessera {

std::vector<StemQuality> qualityOfStems(const Snapshot& snapshot) {
    const auto* separation = snapshot.run().facet<Separation>();
    return separation == nullptr ? std::vector<StemQuality>() : separation->quality(snapshot);
}

std::string describeQuality(const StemQuality& quality) {
    return onOneLine(join(quality.stem, ": SI-SDR ", formatFixed(quality.siSdrDb, 1), " dB against ",
                          inQuotes(quality.truth), ", where the mix has ", formatFixed(quality.mixSiSdrDb, 1), " dB"));
}

} // namespace tessera
