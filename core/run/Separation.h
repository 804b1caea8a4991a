#pragma once

#include <string>
#include <vector>

namespace tessera {

class Snapshot;

/// How near a stem comes to the sound that it should be.
struct StemQuality {
    std::string stem;
    /// The name of the true stem's file.
    std::string truth;
    /// The scale-invariant signal-to-distortion ratio.
    double siSdrDb = 0;
    /// The same for the whole mix in the stem's place, which is what doing nothing scores.
    double mixSiSdrDb = 0;
};

/// A run that takes a mix apart, and can be told what the mix was made of.
class Separation {
public:
    virtual ~Separation() = default;

    /// One for each stem that has a true stem, in the order of the stems.
    [[nodiscard]] virtual std::vector<StemQuality> quality(const Snapshot& snapshot) const = 0;
};

/// Empty for a run that has no true stems, or is no separation.
std::vector<StemQuality> qualityOfStems(const Snapshot& snapshot);

/// "left: SI-SDR 12.3 dB against "left.wav", where the mix has 1.2 dB"
std::string describeQuality(const StemQuality& quality);

} // namespace tessera
