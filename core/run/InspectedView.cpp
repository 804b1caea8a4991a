#include "core/run/InspectedView.h"

#include "core/view/CellMarks.h"

#include <algorithm>

namespace tessera {

View inspectedView(View view, const Inspection& inspection, const Pick& pick) {
    for (Panel& panel : view) {
        if (const auto other = std::ranges::find(inspection.panels, panel.area, &Panel::area);
            other != inspection.panels.end()) {
            panel = *other;
        }
        if (panel.id == pick.panel && panel.map) {
            panel.marks.push_back(markOf(*panel.map, pick.cell));
        }
        for (auto [mark, end] = inspection.marks.equal_range(panel.id); mark != end; ++mark) {
            panel.marks.push_back(mark->second);
        }
    }
    return view;
}

} // namespace tessera
