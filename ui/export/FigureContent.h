#pragma once

#include "core/run/Session.h"
#include "core/storage/project/Project.h"
#include "ui/export/FigureOptions.h"

// What goes into a figure, for the window and the command line alike. Taking shots computes, and composing a figure of
// them is quick.

namespace tessera::ui {

/// Stands among a figure's panels for one frame of the target and of each model.
inline const std::string spectraId = "spectra";

/// What a figure can show of one position.
struct Shot {
    Index position = 0;
    /// Empty outside a strip.
    std::string name;
    View view;
    /// The inspector's grids, where they are wanted.
    View cells;
};

/// Which shots to take.
struct ShotList {
    /// Empty for the position on show alone.
    std::string strip;
    bool wantsCells = false;
    /// The grids are about `cell` of the activations, or else `pick`, or else the largest cell.
    std::optional<Cell> cell;
    std::optional<Pick> pick;

    bool operator==(const ShotList&) const = default;
};

ShotList shotListFor(const FigureOptions& options, std::optional<Pick> pick);

/// The pick that the list's grids would be about at `snapshot`. An animation keeps to it in all its frames.
std::optional<Pick> pickFor(const Snapshot& snapshot, const Settings& viewOptions, const ShotList& list);

/// With their curves complete. Throws a UsageError for a strip or a cell that the run does not have.
std::vector<Shot> takeShots(const Snapshot& snapshot, const Settings& viewOptions, const ShotList& list);

struct OfferedPanel {
    std::string id;
    std::string title;
};

/// The view's own panels in reading order, and then those that only figures have.
std::vector<OfferedPanel> panelsOffered(const View& view, const Run& run);

/// Makes figures of the shots of one run. It holds all that it needs, so copies may outlive a dialog.
struct Composer {
    const Method* method = nullptr;
    Recipe recipe;
    SharedRun run;
    /// The zoom, the playheads and the map of colours. Its panels do not count.
    StyledView look;
    std::vector<Pointer> pointers;
    FigureOptions options;

    [[nodiscard]] Figure figureOf(const std::vector<Shot>& shots) const;
};

/// The settings, and the position unless it is a strip's.
std::string captionFor(const Method& method, const Recipe& recipe, const Run& run, std::optional<Index> position);

} // namespace tessera::ui
