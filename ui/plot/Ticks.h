#pragma once

#include "core/view/Panel.h"

#include <QString>

namespace tessera::ui {

struct Tick {
    double place = 0;
    QString label;
};

/// Round places within `visible`, with room for about `most` labels.
std::vector<Tick> ticksFor(const Axis& axis, Interval visible, bool logarithmic, double most);

/// A place on an axis in words, such as "440 Hz (A4)".
QString describePlace(const Axis& axis, double place);

/// With a proper minus sign.
QString withMinus(const std::string& number);

} // namespace tessera::ui
