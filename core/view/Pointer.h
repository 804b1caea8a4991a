#pragma once

#include "core/view/Panel.h"

#include <map>

namespace tessera {

/// A box that a teacher has drawn around a place in a panel, in the units of its axes.
struct Pointer {
    std::string panel;
    /// A missing interval is the whole axis.
    std::optional<Interval> x;
    std::optional<Interval> y;
    std::string label;

    bool operator==(const Pointer&) const = default;
};

/// Adds the box to its panel, if the view has that, and the label beside the box. `zoom` has the visible stretch of
/// each zoomed axis by its link, so that the label stays in sight.
void addPointer(View& view, const Pointer& pointer, const std::map<std::string, Interval>& zoom);

} // namespace tessera
