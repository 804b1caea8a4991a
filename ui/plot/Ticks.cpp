#include "ui/plot/Ticks.h"

#include "core/base/Text.h"
#include "core/base/Units.h"
#include "ui/Strings.h"

namespace tessera::ui {
namespace {

std::vector<double> evenPlaces(Interval visible, double most, double leastStep) {
    const double wanted = std::max(visible.length() / most, leastStep);
    const double decade = std::pow(10.0, std::floor(std::log10(wanted)));
    double step = 10 * decade;
    for (const double factor : {5, 2, 1}) {
        step = factor * decade >= wanted ? factor * decade : step;
    }
    std::vector<double> places;
    const double first = std::ceil(visible.low / step);
    for (int count = 0; count <= most + 1 && (first + count) * step <= visible.high; ++count) {
        places.push_back((first + count) * step + 0.0);
    }
    return places;
}

/// The densest pattern of 1, 2, 3 and 5 in each decade that leaves every label its room.
std::vector<double> logarithmicPlaces(Interval visible, double most) {
    const double decadesPerLabel = std::log10(visible.high / visible.low) / most;
    std::vector<double> factors{1};
    if (decadesPerLabel <= std::log10(2)) {
        factors = {1, 2, 5};
    } else if (decadesPerLabel <= std::log10(3)) {
        factors = {1, 3};
    }
    const auto stride = static_cast<int>(std::ceil(decadesPerLabel));
    std::vector<double> places;
    for (auto decade = static_cast<int>(std::floor(std::log10(visible.low))); decade <= std::log10(visible.high);
         ++decade) {
        for (const double factor : factors) {
            const double place = factor * std::pow(10.0, decade);
            if (decade % stride == 0 && place >= visible.low && place <= visible.high) {
                places.push_back(place);
            }
        }
    }
    return places;
}

QString shortLabel(double place) {
    const bool thousands = std::abs(place) >= 1000 && std::fmod(std::round(place), 100) == 0;
    return QString::number(thousands ? place / 1000 : place, 'g', 7).replace('-', u'−') + (thousands ? "k" : "");
}

} // namespace

std::vector<Tick> ticksFor(const Axis& axis, Interval visible, bool logarithmic, double most) {
    most = std::clamp(most, 1.5, 100.0);
    const bool named = !axis.names.empty();
    const bool wide = logarithmic && visible.high / visible.low > 5;
    std::vector<Tick> ticks;
    for (const double place :
         wide ? logarithmicPlaces(visible, most)
              : evenPlaces(visible, named ? 1.3 * most : most, axis.scale == Scale::Counting ? 1 : 1e-9)) {
        if (!named) {
            ticks.push_back({place, shortLabel(place)});
        } else if (place >= 1 && place <= static_cast<double>(axis.names.size())) {
            ticks.push_back({place, toQt(axis.names[static_cast<Index>(place) - 1])});
        }
    }
    return ticks;
}

QString describePlace(const Axis& axis, double place) {
    if (axis.unit == "Hz") {
        return withMinus(formatFixed(place, 0)) + " Hz" +
               (place >= 16 ? " (" + toQt(noteName(hertzToMidi(place))) + ")" : "");
    }
    const double nearest = std::round(place);
    if (nearest >= 1 && nearest <= static_cast<double>(axis.names.size())) {
        return toQt(axis.names[static_cast<Index>(nearest) - 1]);
    }
    const int decimals = axis.range.length() < 1 ? 3 : 2;
    const std::string number = axis.unit == "s" ? formatFixed(place, decimals) : formatSignificant(place);
    return (toQt(axis.label) + " " + withMinus(axis.scale == Scale::Counting ? formatExact(nearest + 0.0) : number) +
            " " + toQt(axis.unit))
        .trimmed();
}

QString withMinus(const std::string& number) {
    return toQt(number).replace('-', u'−');
}

} // namespace tessera::ui
