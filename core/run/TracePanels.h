#pragma once

#include "core/run/Session.h"

// Panels of the measures, from the start of the stage up to the position on show.
namespace tessera {

/// An iteration's steps lie evenly between the previous whole number and its own.
double placeOnAxis(const Steps& steps, Index position);

/// An empty panel with the iterations of the snapshot's stage across it, and a logarithmic axis up.
Panel iterationsPanel(const Snapshot& snapshot, Area area);

/// The cost after every step, with a dot in each rule's colour, and its present value as the subject.
Panel costPanel(const Snapshot& snapshot, const std::string& label, Area area);

/// A measure's name in the trace, and its name in the legend.
struct PlottedMeasure {
    std::string measure;
    LegendEntry key;
};

/// Some measures at the end of each iteration.
Panel measuresPanel(const Snapshot& snapshot, const std::vector<PlottedMeasure>& measures, Area area);

} // namespace tessera
