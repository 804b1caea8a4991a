#pragma once

#include "core/view/Panel.h"

// New pictures made of the panels of others, for any method.
namespace tessera {

/// A view, and what to call it.
struct NamedView {
    std::string name;
    View view;
};

/// Activations and models side by side on one colour scale, above the first's target and both cost curves.
View sideBySide(const NamedView& left, const NamedView& right);

/// One panel of each view in a row, as in Figure 4 of Let it Bee.
View strip(const std::vector<NamedView>& views, const std::string& panelId);

/// One panel with all the room.
View alone(const View& view, const std::string& panelId);

/// The lowest value that a logarithmic axis shows. A perfect fit lies here.
constexpr double leastPlotted = 1e-6;

/// Sets a logarithmic y axis to hold all the panel's curves.
void fitRangeToCurves(Panel& panel);

} // namespace tessera
