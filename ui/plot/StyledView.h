#pragma once

#include "core/storage/project/Project.h"
#include "ui/plot/PlotStyle.h"
#include "ui/plot/Projection.h"

namespace tessera::ui {

/// Where the sound is, in seconds, by the link of the axes that show it.
using Playheads = std::map<std::string, double>;

/// All that decides how some panels look, on screen and in a figure.
struct StyledView {
    View view;
    Zoom zoom;
    bool logarithmicFrequency = true;
    PlotStyle style;
    Playheads playheads;
    /// By link, like the playheads.
    std::map<std::string, Interval> loops;

    /// What the zoom leaves of an axis.
    [[nodiscard]] Span spanOf(const Axis& axis) const;
};

} // namespace tessera::ui
