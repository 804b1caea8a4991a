#pragma once

#include "core/recipe/Settings.h"
#include "core/run/Inspection.h"
#include "core/run/LiveProcessor.h"
#include "core/run/Step.h"

namespace tessera {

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
};

/// A stretch of a source, where it sounds in the result. Times are those of the centres of frames.
struct Grain {
    double targetSeconds = 0;
    double seconds = 0;
    std::string file;
    double sourceSeconds = 0;
    int semitones = 0;
    double gain = 0;
};

/// Figures about one position, by name.
using Measures = std::map<std::string, double>;

/// Every run measures these two: the cost as it is, and with the model's level matched to the target's.
inline const std::string rawCost = "cost";
inline const std::string matchedCost = "level-matched cost";

/// A recipe made ready: its steps, and how each of their states looks and sounds.
/// A run never changes, so any thread may use it.
class Run {
public:
    Run() = default;
    virtual ~Run() = default;
    /// Its steps refer to it.
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;

    /// The recipe's settings, with a number in place of each automatic one.
    [[nodiscard]] virtual const Settings& settings() const = 0;
    [[nodiscard]] virtual const Steps& steps() const = 0;
    [[nodiscard]] virtual std::vector<Track> tracks() const = 0;

    /// The approximation of the target that a state stands for.
    [[nodiscard]] virtual Matrix model(const Snapshot& snapshot) const = 0;
    [[nodiscard]] virtual Measures measure(const Snapshot& snapshot) const = 0;

    /// `options` holds a value for each of the method's view options.
    [[nodiscard]] virtual View view(const Snapshot& snapshot, const Settings& options) const = 0;
    [[nodiscard]] virtual Sound render(const Snapshot& snapshot, const std::string& track) const = 0;

    /// What the result is made of, each in its colour. They can be muted, and exported as stems.
    [[nodiscard]] virtual std::vector<LegendEntry> parts() const { return {}; }
    /// The sum of some parts, given in rising order, at the level that they have in the result.
    [[nodiscard]] virtual Sound renderParts(const Snapshot& snapshot, const std::vector<Index>& /*chosen*/) const {
        return render(snapshot, resultTrack().id);
    }

    /// For a method that lists grains.
    [[nodiscard]] virtual std::vector<Grain> grains(const Snapshot& /*snapshot*/) const { return {}; }
    /// How much of the result each sound gives, where that can be said.
    [[nodiscard]] virtual std::map<SoundPlace, double> shares(const Snapshot& /*snapshot*/) const { return {}; }

    /// The same recipe with a stream in place of its first input, for a method that runs live.
    [[nodiscard]] virtual std::unique_ptr<LiveProcessor> live() const { return nullptr; }

    /// Sentences about where the run departs from what was asked.
    [[nodiscard]] virtual std::vector<std::string> remarks() const { return {}; }

    /// The matrices that a user can export, by their file's name.
    [[nodiscard]] virtual std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const = 0;

    /// Empty when the pick lies outside this run's matrices.
    [[nodiscard]] virtual std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const = 0;

    /// The result at `position` within `seconds` only, and silent elsewhere. Empty unless that is much quicker.
    [[nodiscard]] virtual std::optional<Sound> preview(Index /*position*/, Interval /*seconds*/,
                                                       Context& /*context*/) const {
        return std::nullopt;
    }

    [[nodiscard]] Index lastPosition() const { return steps().size() - 1; }

    [[nodiscard]] Track resultTrack() const {
        const std::vector<Track> all = tracks();
        return *std::ranges::find_if(all, &Track::isResult);
    }
};

using SharedRun = std::shared_ptr<const Run>;

} // namespace tessera
