#include "ui/plot/Colours.h"

#include "core/view/Raster.h"

#include <QVector3D>
#include <algorithm>

#include <cmath>
#include <numbers>
#include <vector>

namespace tessera::ui {
namespace {

QVector3D inOklab(const QColor& colour) {
    const auto decode = [](float stored) {
        return stored < 0.04045F ? stored / 12.92F : std::pow((stored + 0.055F) / 1.055F, 2.4F);
    };
    const QVector3D linear(decode(colour.redF()), decode(colour.greenF()), decode(colour.blueF()));
    const QVector3D cones(std::cbrt(QVector3D::dotProduct(linear, {0.41222147F, 0.53633254F, 0.05144599F})),
                          std::cbrt(QVector3D::dotProduct(linear, {0.21190350F, 0.68069955F, 0.10739696F})),
                          std::cbrt(QVector3D::dotProduct(linear, {0.08830246F, 0.28171884F, 0.62997870F})));
    return {QVector3D::dotProduct(cones, {0.21045426F, 0.79361779F, -0.00407205F}),
            QVector3D::dotProduct(cones, {1.97799850F, -2.42859221F, 0.45059371F}),
            QVector3D::dotProduct(cones, {0.02590404F, 0.78277177F, -0.80867577F})};
}

struct Candidate {
    QColor colour;
    QVector3D look;
    /// To the nearest colour that is taken.
    float distance = 1;
};

/// Colours that are neither near the paper nor near a grey, which is the ink's.
std::vector<Candidate> candidatesOn(bool dark) {
    std::vector<Candidate> candidates;
    for (int step = 0; step < 7; ++step) {
        for (const double chroma : {0.08, 0.13, 0.19}) {
            for (int hueDegrees = 0; hueDegrees < 360; hueDegrees += 15) {
                const QColor colour = fromOklch((dark ? 0.52 : 0.38) + 0.06 * step, chroma, hueDegrees);
                candidates.push_back({colour, inOklab(colour)});
            }
        }
    }
    return candidates;
}

/// The next colour is the one that is furthest from all that are taken.
std::vector<QColor> continued(const std::vector<QColor>& first, bool dark) {
    std::vector<Candidate> candidates = candidatesOn(dark);
    std::vector<QColor> colours;
    while (colours.size() < colourCount) {
        colours.push_back(colours.size() < first.size()
                              ? first[colours.size()]
                              : std::ranges::max_element(candidates, {}, &Candidate::distance)->colour);
        const QVector3D taken = inOklab(colours.back());
        for (Candidate& candidate : candidates) {
            candidate.distance = std::min(candidate.distance, candidate.look.distanceToPoint(taken));
        }
    }
    return colours;
}

} // namespace

QColor fromOklch(double lightness, double chroma, double hueDegrees) {
    const double a = chroma * std::cos(hueDegrees * std::numbers::pi / 180);
    const double b = chroma * std::sin(hueDegrees * std::numbers::pi / 180);
    const double l = std::pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    const double m = std::pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    const double s = std::pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    const auto encode = [](double linear) {
        return static_cast<float>(
            std::clamp(linear < 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055, 0.0, 1.0));
    };
    return QColor::fromRgbF(encode(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                            encode(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                            encode(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s));
}

double distanceBetween(const QColor& a, const QColor& b) {
    return inOklab(a).distanceToPoint(inOklab(b));
}

QColor distinctColour(Index number, bool onDark) {
    if (onDark) {
        static const std::vector<QColor> colours =
            continued({0x56b4e9U, 0xf07826U, 0x14c08fU, 0xdc8cb9U, 0xf0e442U, 0x3a7fe0U, 0xe69f00U}, true);
        return colours[number % colours.size()];
    }
    static const std::vector<QColor> colours =
        continued({0x0072b2U, 0xd55e00U, 0x009e73U, 0xcc79a7U, 0xe69f00U, 0x56b4e9U, 0xb8ab00U}, false);
    return colours[number % colours.size()];
}

} // namespace tessera::ui
