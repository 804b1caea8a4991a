#pragma once

#include "core/io/Project.h"
#include "ui/plot/PlotStyle.h"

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
};

} // namespace tessera::ui
