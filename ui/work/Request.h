#pragma once

#include "core/io/Project.h"
#include "core/run/Session.h"

// What the window asks of its worker, and what it gets back.

namespace tessera::ui {

struct Request {
    Recipe recipe;
    Bookmark position;
    Settings viewOptions;
    std::optional<Pick> pick;
    std::vector<Take> compared;
    std::optional<Interval> loop;
    /// A track to render besides the first and the result.
    std::string track;

    /// Counts the times that sounds were opened. The files may have changed, even if the recipe has not.
    Index opening = 0;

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
    /// Whether `view` is of two takes, and not of the position.
    bool comparing = false;
    std::map<SoundPlace, double> shares;
    /// The recipe that was asked for. The prepared one lacks its mutes.
    Recipe recipe;

    [[nodiscard]] const Run& run() const { return *prepared->run; }
    [[nodiscard]] const Steps& steps() const { return run().steps(); }
};

/// A track with its sound, if that has been rendered.
struct Playable {
    Track track;
    SharedSound sound;
    double seconds = 0;
    double rms = 0;
    double peak = 0;

    Playable(Track ofTrack, SharedSound rendered);
};

} // namespace tessera::ui
