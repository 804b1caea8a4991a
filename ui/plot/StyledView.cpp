#include "ui/plot/StyledView.h"

#include <algorithm>

namespace tessera::ui {

Span StyledView::spanOf(const Axis& axis) const {
    Span span{axis.range, axis.scale == Scale::Logarithmic || (axis.scale == Scale::Frequency && logarithmicFrequency),
              axis.descending};
    if (zoom.contains(axis.link)) {
        const Interval zoomed = zoom.at(axis.link);
        const Interval within{std::max(zoomed.low, axis.range.low), std::min(zoomed.high, axis.range.high)};
        span.visible = within.length() > 1e-7 * axis.range.length() ? within : axis.range;
    }
    return span;
}

} // namespace tessera::ui
