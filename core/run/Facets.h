#pragma once

#include "core/arrangement/Arrangement.h"
#include "core/run/Inspection.h"
#include "core/run/LiveProcessor.h"

#include "core/recipe/LabelledMatrix.h"
#include <algorithm>

// What a run may offer besides its steps and its view. A run has a facet by deriving from it.
namespace tessera {

class Deconvolution;

/// A run whose states stand for V ≈ WH.
class Factorisation {
public:
    virtual ~Factorisation() = default;

    /// The approximation of the target that a state stands for.
    [[nodiscard]] virtual Matrix model(const Snapshot& snapshot) const = 0;
    /// The matrices that a user can export, by their file's name.
    [[nodiscard]] virtual std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const = 0;
    /// V alone, for which a large run should have a cheaper way.
    [[nodiscard]] virtual SharedMatrix fitted(const Snapshot& snapshot) const { return matrices(snapshot).at("V"); }
    /// Empty when the pick lies outside this run's matrices.
    [[nodiscard]] virtual std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const = 0;
};

/// A factorisation that learns both factors, under a cost of the user's choice. Its states are `Factors`.
class LearnsFactors {
public:
    virtual ~LearnsFactors() = default;

    /// V, the layout of the factors and the cost.
    [[nodiscard]] virtual const Deconvolution& problem() const = 0;
    /// False where a part's number means something, such as a pitch of the score.
    [[nodiscard]] virtual bool partsAreInterchangeable() const = 0;
};

/// A run whose result is a table, as that of an audible run is a sound.
class Tabulated {
public:
    virtual ~Tabulated() = default;

    [[nodiscard]] virtual LabelledMatrix table(const Snapshot& snapshot) const = 0;
};

/// Something to listen to.
struct Track {
    std::string id;
    std::string label;
    /// Tracks with the same link share a position, which shows on the axes with that link.
    std::string link;
    /// The one track that is exported, and that the parts sum to.
    bool isResult = false;
    /// Whether it changes from step to step, as the result does.
    bool followsPosition = false;
    /// Rendered along with the result, because the user switches between the two while they play.
    bool rivalsResult = false;
};

/// A stretch of a track that holds one of the sources.
struct TrackStretch {
    SoundPlace sound;
    Interval seconds;
    /// Where it starts in the whole file, and how many seconds of that pass in one of the track.
    double fileSeconds = 0;
    double speed = 1;
};

/// A run that can be listened to.
class Audible {
public:
    virtual ~Audible() = default;

    /// Exactly one of them is the result.
    [[nodiscard]] virtual std::vector<Track> tracks() const = 0;
    [[nodiscard]] virtual Sound render(const Snapshot& snapshot, const std::string& track) const = 0;

    /// For a track that has the sources one after the other. Empty for any other.
    [[nodiscard]] virtual std::vector<TrackStretch> sourceStretchesIn(const std::string& /*track*/) const { return {}; }

    /// The result at `position` within `seconds` only, and silent elsewhere. Null unless that is much quicker than
    /// the whole.
    [[nodiscard]] virtual SharedSound preview(Index /*position*/, Interval /*seconds*/, Context& /*context*/) const {
        return nullptr;
    }

    [[nodiscard]] Track resultTrack() const {
        const std::vector<Track> all = tracks();
        return *std::ranges::find_if(all, &Track::isResult);
    }
};

struct Part {
    PartId id;
    std::string name;
    Index colour = 0;
};

/// An audible run whose result is a sum of parts, which can be muted and exported as stems.
class MadeOfParts {
public:
    virtual ~MadeOfParts() = default;

    [[nodiscard]] virtual std::vector<Part> parts() const = 0;
    /// The sum of some parts, at the level that they have in the result. `chosen` are rising indexes into parts().
    [[nodiscard]] virtual Sound renderParts(const Snapshot& snapshot, const std::vector<Index>& chosen) const = 0;
    /// How much of the result each sound gives, where that can be said.
    [[nodiscard]] virtual std::map<SoundPlace, double> shares(const Snapshot& /*snapshot*/) const { return {}; }
};

/// A row of the grain list. In a mosaic of frames, times are those of the centres of frames.
struct ListedGrain {
    double targetSeconds = 0;
    double seconds = 0;
    std::string file;
    double sourceSeconds = 0;
    int semitones = 0;
    double gain = 0;
    SoundPlace sound;
};

/// An audible run whose result is stretches of its sources.
class MadeOfGrains {
public:
    virtual ~MadeOfGrains() = default;

    [[nodiscard]] virtual std::vector<ListedGrain> grains(const Snapshot& snapshot) const = 0;
    /// Null for a mosaic of frames, whose sound is no plain sum of grains.
    [[nodiscard]] virtual SharedArrangement arrangement(const Snapshot& /*snapshot*/) const { return nullptr; }
};

/// A run whose method can also work on live input.
class Streaming {
public:
    virtual ~Streaming() = default;

    /// The same recipe with a stream in place of its first input. It may outlive the run.
    [[nodiscard]] virtual std::unique_ptr<LiveProcessor> live(const LiveSetup& setup, Context& context) const = 0;
};

/// A run that sets other runs side by side, or one run beside somebody's own numbers.
class Comparing {
public:
    virtual ~Comparing() = default;

    /// A sentence or two on what is compared.
    [[nodiscard]] virtual std::string summary() const = 0;
    /// The same with the settings, for a figure's caption. It has no full stop at its end.
    [[nodiscard]] virtual std::string description() const = 0;
    /// The outcome, as lines of plain text.
    [[nodiscard]] virtual std::vector<std::string> findings(const Snapshot& snapshot) const = 0;
    /// The outcome's numbers, as CSV.
    [[nodiscard]] virtual std::string table(const Snapshot& snapshot) const = 0;
    /// Whether the user can choose among the costs of measureParameter().
    [[nodiscard]] virtual bool offersCosts() const { return false; }
    /// For a check that fails: the position of the first step that departs.
    [[nodiscard]] virtual std::optional<Index> departure() const { return std::nullopt; }
};

} // namespace tessera
