#include "ui/plot/PlotStyle.h"

#include "core/view/Panel.h"

#include "ui/plot/Colours.h"

#include <QGuiApplication>
#include <numbers>

namespace tessera::ui {
namespace {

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
        // Five greys, with six shapes of dot or four kinds of dash, repeat no pair within twenty parts.
        constexpr std::array darkness{1.0, 0.4, 0.72, 0.27, 0.56};
        return blend(paper(), ink(), darkness.at(number % darkness.size()));
    }
    return distinctColour(number, dark);
}

QPen PlotStyle::linePen(Index number, double width) const {
    QPen pen(number == inkColour ? faintInk() : colour(number), width, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (monochrome && number < highlightColour) {
        constexpr std::array dashes{Qt::SolidLine, Qt::DashLine, Qt::DotLine, Qt::DashDotLine};
        pen.setStyle(dashes.at(number % dashes.size()));
        // A broken line looks paler than it is, and its dashes tell it apart already.
        pen.setColor(blend(pen.color(), ink(), 0.5));
    }
    return pen;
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
    return blend(shade(0), colour(number), monochrome ? std::min(4 * level, 1.0) : level);
}

} // namespace tessera::ui
