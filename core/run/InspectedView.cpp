#include "core/run/InspectedView.h"

#include <algorithm>

namespace tessera {

View inspectedView(View view, const Inspection& inspection) {
    for (Panel& panel : view) {
        if (const auto other = std::ranges::find(inspection.panels, panel.area, &Panel::area);
            other != inspection.panels.end()) {
            panel = *other;
        }
        for (auto [mark, end] = inspection.marks.equal_range(panel.id); mark != end; ++mark) {
            panel.marks.push_back(mark->second);
        }
    }
    return view;
}

} // namespace tessera
