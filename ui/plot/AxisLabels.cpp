#include "ui/plot/AxisLabels.h"

#include "ui/Strings.h"
#include "ui/plot/Ticks.h"

#include <algorithm>

namespace tessera::ui {
namespace {

std::vector<Tick> ticksOn(const Axis& axis, const Span& span, double most) {
    if (!axis.countsFrames || !axis.frames) {
        return ticksFor(axis, span.visible, span.logarithmic, most);
    }
    const Interval numbers{axis.frames->indexAt(span.visible.low) + 1, axis.frames->indexAt(span.visible.high) + 1};
    std::vector<Tick> ticks = ticksFor({.scale = Scale::Counting}, numbers, false, most);
    for (Tick& tick : ticks) {
        tick.place = axis.frames->placeOf(tick.place - 1);
    }
    return ticks;
}

/// Where something of `length` starts when it is centred on `middle` as far as `reach` allows.
double centredWithin(Interval reach, double middle, double length) {
    return length > reach.length()
               ? (reach.low + reach.high - length) / 2
               : std::clamp(middle - length / 2, reach.low, std::max(reach.low, reach.high - length));
}

/// Tries sets of ticks on one axis.
struct Ruler {
    const Axis& axis;
    const Span& span;
    QRectF plot;
    Side side;
    double mostDepth;
    const Typesetter& type;
    bool turned = false;

    [[nodiscard]] QRectF boxAt(double fraction, double width) const {
        const double em = type.em();
        if (side == Side::Bottom) {
            const QSizeF size = turned ? QSizeF(em, width) : QSizeF(width, em);
            // At the ends a label moves inwards, to keep clear of the next panel's.
            const Interval reach{plot.left() - 0.45 * em, plot.right() + 0.6 * em};
            return {
                {centredWithin(reach, plot.left() + fraction * plot.width(), size.width()), plot.bottom() + 0.4 * em},
                size};
        }
        // A colour bar has its unit right above it.
        const Interval reach{plot.top() - (side == Side::Left ? 0.3 * em : 0), plot.bottom() + 0.35 * em};
        return {side == Side::Left ? plot.left() - 0.45 * em - width : plot.right() + 0.3 * em,
                centredWithin(reach, plot.bottom() - fraction * plot.height(), em), width, em};
    }

    [[nodiscard]] TickLabels labelled(double most) const {
        TickLabels labels;
        for (const Tick& tick : ticksOn(axis, span, most)) {
            const QString whole = tick.label.simplified();
            const QString words = type.shortens() && !axis.names.empty() ? type.shortened(whole, mostDepth) : whole;
            const double width = type.widthOf(words);
            labels.ticks.push_back(span.fractionOf(tick.place));
            labels.texts.push_back({.words = words, .box = boxAt(labels.ticks.back(), width), .turned = turned});
            labels.depth = std::max(labels.depth, side == Side::Bottom && !turned ? type.em() : width);
        }
        return labels;
    }

    [[nodiscard]] bool areApart(const TickLabels& labels) const {
        const double gap = (side == Side::Bottom && !turned ? 0.5 : 0.05) * type.em();
        const auto touch = [gap](const Text& a, const Text& b) {
            return a.box.adjusted(-gap, -gap, gap, gap).intersects(b.box);
        };
        return std::ranges::adjacent_find(labels.texts, touch) == labels.texts.end();
    }
};

} // namespace

TickLabels tickLabelsOf(const Axis& axis, const Span& span, const QRectF& plot, Side side, double mostDepth,
                        const Typesetter& type) {
    Ruler ruler{axis, span, plot, side, mostDepth, type};
    const double lengthEms = (side == Side::Bottom ? plot.width() : plot.height()) / type.em();
    // Numbers can be read between the ticks, and names cannot, so as many of those are shown as fit.
    const double emsPerNumber = side == Side::Bottom ? 3.8 : 1.8;
    double most = axis.names.empty() ? lengthEms / emsPerNumber : std::min(lengthEms, span.visible.length());
    most = side == Side::Right ? std::min(most, 5.0) : most;
    TickLabels labels = ruler.labelled(most);
    const auto isWide = [&type](const Text& text) { return text.box.width() > 2 * type.em(); };
    if (side == Side::Bottom && !axis.names.empty() && !ruler.areApart(labels) &&
        std::ranges::any_of(labels.texts, isWide)) {
        ruler.turned = true;
        labels = ruler.labelled(most);
    }
    // One number alone gives no scale.
    for (double more = std::max(most, 1.5); labels.ticks.size() < 2 && more < lengthEms;) {
        more *= 1.3;
        if (TickLabels denser = ruler.labelled(more); ruler.areApart(denser)) {
            labels = std::move(denser);
        }
    }
    while (!ruler.areApart(labels) && most > 1) {
        most *= 0.8;
        labels = ruler.labelled(most);
    }
    if (!ruler.areApart(labels)) {
        labels.texts.resize(1);
    }
    return labels;
}

QString titleOf(const Axis& axis) {
    QString label = toQt(axis.label).simplified();
    if (axis.countsFrames && axis.frames) {
        return label.endsWith(" time") ? label.chopped(4) + "frame" : label + " (frames)";
    }
    return axis.unit.empty() ? label : label + " (" + toQt(axis.unit) + ")";
}

std::vector<Text> axisTitleOf(const Axis& axis, const QRectF& plot, Side side, double distance, Interval reach,
                              const Typesetter& type) {
    const QString title = titleOf(axis);
    QStringList lines = type.wrapped(title, reach.length());
    if (type.shortens() && !title.isEmpty() && type.widthOf(title) > reach.length()) {
        lines = {type.shortened(axis.unit.empty() || axis.countsFrames ? title : toQt(axis.unit), reach.length())};
    }
    std::vector<Text> texts;
    for (qsizetype line = 0; line < lines.size(); ++line) {
        const double length = type.widthOf(lines[line]);
        if (side == Side::Bottom) {
            texts.push_back(
                {lines[line],
                 {centredWithin(reach, plot.center().x(), length),
                  plot.bottom() + distance + static_cast<double>(line) * type.leading(), length, type.em()}});
        } else {
            const double left = plot.left() - distance - static_cast<double>(lines.size() - line) * type.leading();
            texts.push_back({.words = lines[line],
                             .box = {left, centredWithin(reach, plot.center().y(), length), type.em(), length},
                             .turned = true});
        }
    }
    return texts;
}

} // namespace tessera::ui
