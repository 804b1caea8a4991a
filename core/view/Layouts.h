#pragma once

#include "core/view/Panel.h"

// New pictures made of the panels of others, for any method.
namespace tessera {

/// A view, and what to call it.
struct NamedView {
    std::string name;
    View view;
};

/// A row for each view with its templates, activations and model, the activations on one colour scale. Below them lie
/// the panels of `foot`, and the first view's target. A panel's id gains the number of its row: "activations-2".
View inRows(const std::vector<NamedView>& views, View foot);

/// The panels in a grid within `area`, row by row.
View smallMultiples(View panels, Area area);

struct TableLine {
    std::string label;
    /// None, or one for each column.
    std::vector<std::string> cells;
};

/// Words and numbers in columns, each under a heading in the colour of its number. Very long texts are cut.
Panel tablePanel(const std::string& id, const std::vector<std::string>& headings, const std::vector<TableLine>& lines);

/// The lowest value that a logarithmic axis shows. A perfect fit lies here.
constexpr double leastPlotted = 1e-6;

/// Sets a logarithmic y axis to hold all the panel's curves.
void fitRangeToCurves(Panel& panel);

} // namespace tessera
