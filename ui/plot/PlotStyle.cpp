#include "ui/plot/PlotStyle.h"

#include "core/view/Panel.h"

#include <QGuiApplication>
#include <numbers>

namespace tessera::ui {
namespace {

/// From Oklab in polar form (Ottosson, 2020), in which equal steps look equal.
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

QColor blend(const QColor& from, const QColor& to, double share) {
    const auto along = static_cast<float>(share);
    return QColor::fromRgbF(std::lerp(from.redF(), to.redF(), along), std::lerp(from.greenF(), to.greenF(), along),
                            std::lerp(from.blueF(), to.blueF(), along));
}

} // namespace

QColor PlotStyle::paper() const {
    return dark ? QColor(0x17, 0x18, 0x1c) : QColor(Qt::white);
}

QColor PlotStyle::ink() const {
    return dark ? QColor(0xe8, 0xe8, 0xea) : QColor(0x1c, 0x1c, 0x1c);
}

QColor PlotStyle::faintInk() const {
    return blend(paper(), ink(), 0.72);
}

QColor PlotStyle::rule() const {
    return blend(paper(), ink(), 0.3);
}

QFont PlotStyle::font(bool bold) const {
    QFont result(QStringList{"Inter", QGuiApplication::font().family()});
    result.setStyleHint(QFont::SansSerif);
    result.setPixelSize(fontPixels);
    result.setBold(bold);
    // Hinted widths would be wrong at any other resolution.
    result.setHintingPreference(QFont::PreferVerticalHinting);
    return result;
}

QColor PlotStyle::colour(Index number) const {
    if (number == inkColour || (monochrome && number == highlightColour)) {
        return ink();
    }
    if (number == highlightColour) {
        return dark ? QColor(0x4d, 0xe8, 0xe0) : QColor(0x00, 0x8f, 0x95);
    }
    if (monochrome) {
        constexpr std::array darkness{1.0, 0.45, 0.75, 0.6};
        return blend(paper(), ink(), darkness.at(number % darkness.size()));
    }
    constexpr std::array<QRgb, 7> onLight{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0xb8ab00};
    constexpr std::array<QRgb, 7> onDark{0x56b4e9, 0xf07826, 0x14c08f, 0xdc8cb9, 0xf0e442, 0x3a7fe0, 0xe69f00};
    if (number < onLight.size()) {
        return (dark ? onDark : onLight).at(number);
    }
    // The golden angle keeps neighbours far apart, however many there are.
    return fromOklch((dark ? 0.68 : 0.5) + 0.07 * static_cast<double>(number % 3), 0.13,
                     137.5 * static_cast<double>(number));
}

QColor PlotStyle::shade(double level) const {
    const double brightness = dark ? level : 1 - level;
    const double lightness = std::lerp(0.14, dark ? 0.97 : 1.0, brightness);
    const double bulge = std::pow(std::sin(std::numbers::pi * std::lerp(0.04, dark ? 0.9 : 0.9999, brightness)), 0.8);
    if (monochrome || map == ColourMap::Grey) {
        return fromOklch(lightness, 0, 0);
    }
    return map == ColourMap::Ember ? fromOklch(lightness, 0.175 * bulge, 275 + 195 * std::pow(brightness, 1.25))
                                   : fromOklch(lightness, 0.115 * bulge, 295 - 185 * std::pow(brightness, 1.3));
}

QColor PlotStyle::tint(Index number, double level) const {
    return blend(shade(0), colour(number), level);
}

} // namespace tessera::ui
