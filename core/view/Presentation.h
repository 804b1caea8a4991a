#pragma once

#include "core/view/Panel.h"

#include <map>

namespace tessera {

/// A choice of how to show any view. It is the same for a figure, a lesson's page and the window.
struct Presentation {
    /// Stands among `panels` for a place that stays empty.
    static constexpr const char* gap = "-";
    static constexpr Index mostColumns = 16;

    /// The ids of the panels to show, row by row. Empty for all. A panel that is named in neighbouring places of the
    /// grid spans them.
    std::vector<std::string> panels;
    /// With 0, panels that are named in the view's own order keep their places and close up, unless that leaves much of
    /// the picture empty.
    Index columns = 0;
    /// By a panel's id or letter. Each takes the place of both the title and the subject.
    std::map<std::string, std::string> titles;
    /// Puts (a), (b), (c) before the titles.
    bool lettered = false;
    /// For the panels that can have them.
    bool squareCells = false;
    /// In place of seconds, on the axes that have frames.
    bool frameNumbers = false;
    /// Decibels or Linear, for the maps that have one of those two.
    std::optional<MapScale> colourScale;

    bool operator==(const Presentation&) const = default;
};

/// Ids that the view lacks are passed over, since a run's panels change with its settings. If it has none of the
/// chosen ones, all are shown. Panels keep their ids and coordinates, so picks, zooms and playheads still apply.
View presented(View view, const Presentation& presentation);

/// Whether square cells suit a panel: it has time on both axes, or shows a small matrix.
bool canHaveSquareCells(const Panel& panel);

/// The ids of the view's panels, row by row.
std::vector<std::string> idsInReadingOrder(const View& view);

/// "a" for 0, and "aa" after "z".
std::string letterOf(Index place);

} // namespace tessera
