#include "ui/plot/StyledView.h"

#include <algorithm>

namespace tessera::ui {

Span StyledView::spanOf(const Axis& axis) const {
    Span span{axis.range, axis.scale == Scale::Logarithmic || (axis.scale == Scale::Frequency && logarithmicFrequency),
              axis.descending};
    if (zoom.contains(axis.link)) {
        const Interval within = zoom.at(axis.link).commonPart(axis.range);
        span.visible = within.length() > 1e-7 * axis.range.length() ? within : axis.range;
    }
    return span;
}

} // namespace tessera::ui
