#include "core/view/Pointer.h"

#include <algorithm>
#include <cmath>

namespace tessera {
namespace {

/// The part of an axis that is in sight, and how much of that a pointer covers.
class Sight {
public:
    Sight(const Axis& axis, const std::optional<Interval>& pointed, const std::map<std::string, Interval>& zoom)
        : shown_(zoom.contains(axis.link) ? zoom.at(axis.link) : axis.range),
          geometric_(axis.scale == Scale::Logarithmic || axis.scale == Scale::Frequency) {
        if (geometric_) {
            // Frequencies start at 0, which has no logarithm.
            shown_.low = shown_.low > 0 ? shown_.low : shown_.high / 256;
        }
        covered_ = pointed ? Interval{fractionOf(pointed->low), fractionOf(pointed->high)} : Interval{0, 1};
    }

    [[nodiscard]] Interval covered() const { return covered_; }

    [[nodiscard]] double placeAt(double fraction) const {
        return geometric_ ? shown_.low * std::pow(shown_.high / shown_.low, fraction)
                          : shown_.low + fraction * shown_.length();
    }

private:
    [[nodiscard]] double fractionOf(double place) const {
        place = std::max(shown_.low, std::min(place, shown_.high));
        return geometric_ ? std::log(place / shown_.low) / std::log(shown_.high / shown_.low)
                          : (place - shown_.low) / shown_.length();
    }

    Interval shown_;
    bool geometric_;
    Interval covered_;
};

/// Past the box's high end where there is room, or else past its low end, or else just within it.
double fractionBeside(Interval box) {
    constexpr double gap = 0.06;
    if (box.high + 2 * gap <= 1) {
        return box.high + gap;
    }
    return box.low - 2 * gap >= 0 ? box.low - gap : box.high - gap;
}

} // namespace

void addPointer(View& view, const Pointer& pointer, const std::map<std::string, Interval>& zoom) {
    const auto panel = std::ranges::find(view, pointer.panel, &Panel::id);
    if (panel == view.end()) {
        return;
    }
    panel->marks.push_back({pointer.x, pointer.y});
    const Sight across(panel->x, pointer.x, zoom);
    const Sight up(panel->y, pointer.y, zoom);
    if (!pointer.label.empty() && across.covered().length() > 0 && up.covered().length() > 0) {
        panel->labels.push_back({across.placeAt((across.covered().low + across.covered().high) / 2),
                                 up.placeAt(fractionBeside(up.covered())), pointer.label, highlightColour});
    }
}

} // namespace tessera
