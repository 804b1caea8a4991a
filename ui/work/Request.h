#pragma once

#include "core/run/Session.h"
#include "core/storage/project/Project.h"

// What the window asks of its worker, and what it gets back.

namespace tessera::ui {

struct Request {
    Recipe recipe;
    Bookmark position;
    Settings viewOptions;
    std::optional<Pick> pick;
    Comparison compared;
    std::optional<Interval> loop;
    /// A track to render besides the first and the result.
    std::string track;

    /// Is another number each time that sounds are opened, since files may have changed even if the recipe has not.
    Index opening = 0;
    /// The project has numbered mutes. Only the run is wanted then, to tell which parts they are.
    bool onlyRun = false;
    /// The Arrange workspace also wants the library and an overview of the target.
    bool arranging = false;
    /// Only the sound of the recipe's kept grains is wanted, and nothing of the solver.
    bool onlyKept = false;

    bool operator==(const Request&) const = default;
};

/// A position of a run, ready to be shown.
struct Response {
    std::shared_ptr<const Prepared> prepared;
    Index position = 0;
    State state;
    Trace trace;
    View view;
    std::optional<Inspection> inspection;
    /// Whether the run is a comparison, and not the recipe's own.
    bool comparing = false;
    std::map<SoundPlace, double> shares;
    /// The recipe that was asked for. The prepared one lacks its mutes.
    Recipe recipe;

    [[nodiscard]] const Run& run() const { return *prepared->run; }
    [[nodiscard]] const Steps& steps() const { return run().steps(); }
    /// A new session of the run, which starts from what this response has.
    [[nodiscard]] Session session(double historyBudgetBytes) const;
};

using SharedResponse = std::shared_ptr<const Response>;

/// A track with its sound, if that has been rendered.
struct Playable {
    Track track;
    SharedSound sound;
    double seconds = 0;
    double rms = 0;
    double peak = 0;

    Playable(Track ofTrack, SharedSound rendered);
};

/// The whole answer to a request. Its picture and its sounds belong together.
struct Result {
    Request request;
    SharedResponse response;
    /// Empty for a run that cannot be listened to.
    std::vector<Playable> sounds;
    /// The recipe's grains, or else those that it would keep. Null for a result that has none.
    SharedKeptGrains kept;
};

} // namespace tessera::ui
