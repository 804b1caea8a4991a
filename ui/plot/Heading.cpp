#include "ui/plot/Heading.h"

#include "ui/Strings.h"

#include <algorithm>
#include <cmath>

namespace tessera::ui {
namespace {

Key keyOf(const Panel& panel, Index colour) {
    const auto isDrawnAs = [&](Curve::Style style) {
        return std::ranges::any_of(panel.curves,
                                   [&](const Curve& curve) { return curve.colour == colour && curve.style == style; });
    };
    if (isDrawnAs(Curve::Style::Dots) || isDrawnAs(Curve::Style::Scattered)) {
        return {Key::Shape::Dot, colour};
    }
    if (isDrawnAs(Curve::Style::Line) || std::ranges::count(panel.slices, colour, &Slice::colour) > 0) {
        return {Key::Shape::Line, colour};
    }
    if (isDrawnAs(Curve::Style::Filled) || isDrawnAs(Curve::Style::Shaded) || (panel.map && panel.map->coloured)) {
        return {Key::Shape::Patch, colour};
    }
    return {std::ranges::count(panel.marks, colour, &Mark::colour) > 0 ? Key::Shape::Outline : Key::Shape::Dot, colour};
}

QString subjectOf(const Panel& panel) {
    const bool both = !panel.subject.empty() && !panel.colourNote.empty();
    return toQt(panel.subject + (both ? ", " : "") + panel.colourNote).simplified();
}

/// Sets pieces of text one after another, from a top of 0, and starts a new line for one that does not fit.
class Flow {
public:
    Flow(Interval across, const Typesetter& type) : across_(across), type_(type), pen_(across.low) {}

    [[nodiscard]] double gap() const { return 0.7 * type_.em(); }
    [[nodiscard]] double roomLeft() const { return across_.high - pen_; }
    [[nodiscard]] int lines() const { return texts_.empty() ? 0 : line_ + 1; }
    [[nodiscard]] const std::vector<Text>& texts() const { return texts_; }

    void breakLine() {
        line_ += pen_ > across_.low ? 1 : 0;
        pen_ = across_.low;
    }

    void skipTo(double place) { pen_ = std::max(pen_, place); }

    void add(const QStringList& lines, bool bold = false, std::optional<Key> key = {}) {
        for (qsizetype index = 0; index < lines.size(); ++index) {
            const double width = type_.widthOf(lines[index], bold) + (key ? type_.widthOf(*key) : 0);
            constexpr double roundingPixels = 0.01;
            if (index > 0 || width > roomLeft() + roundingPixels) {
                breakLine();
            }
            texts_.push_back({lines[index], {pen_, line_ * type_.leading(), width, type_.em()}, bold, false, key});
            pen_ += width + gap();
            key.reset();
        }
    }

private:
    Interval across_;
    const Typesetter& type_;
    double pen_;
    int line_ = 0;
    std::vector<Text> texts_;
};

double legendWidthOf(const Panel& panel, double gap, const Typesetter& type) {
    double width = 0;
    for (const LegendEntry& entry : panel.legend) {
        width += (width > 0 ? gap : 0) + type.widthOf(keyOf(panel, entry.colour)) +
                 type.widthOf(toQt(entry.name).simplified());
    }
    return width;
}

void addLegend(Flow& flow, const Panel& panel, double width, const Typesetter& type) {
    constexpr int mostLinesOnScreen = 3;
    for (const LegendEntry& entry : panel.legend) {
        const Key key = keyOf(panel, entry.colour);
        const QString name = toQt(entry.name).simplified();
        const double room = width - type.widthOf(key);
        if (!type.shortens()) {
            flow.add(type.wrappedAnywhere(name, room), false, key);
        } else if (flow.lines() < mostLinesOnScreen || type.widthOf(key) + type.widthOf(name) <= flow.roomLeft()) {
            flow.add({type.shortened(name, room)}, false, key);
        }
    }
}

} // namespace

double leastHeadingWidthOf(const Panel& panel, const Typesetter& type) {
    const double title = type.widthOf(toQt(panel.title).simplified(), true);
    // A plot with square cells may be much narrower than its room.
    const double subject = panel.squareCells && !panel.bare ? type.widthOf(subjectOf(panel)) : 0;
    return std::ceil(title + (subject > 0 ? subject + type.em() : 0));
}

Heading headingOf(const Panel& panel, const QRectF& plot, Interval reach, const Typesetter& type) {
    // It begins with the plot, unless the title needs the margin too.
    const Interval across{std::max(reach.low, std::min(plot.left(), reach.high - leastHeadingWidthOf(panel, type))),
                          reach.high};
    Flow flow(across, type);
    if (const QString title = toQt(panel.title).simplified(); !title.isEmpty()) {
        flow.add(type.shortens() ? QStringList{type.shortened(title, across.length(), true)}
                                 : type.wrapped(title, across.length() + 0.5, true),
                 true);
    }
    const double legendWidth = legendWidthOf(panel, flow.gap(), type);
    if (const QString subject = subjectOf(panel); !type.shortens()) {
        flow.add(type.wrappedAnywhere(subject, across.length()));
    } else if (!subject.isEmpty() && type.widthOf(subject) <= std::min(6 * type.em(), across.length())) {
        // What is this short may be a number, which is of no use in part.
        flow.add({subject});
    } else if (!subject.isEmpty()) {
        const bool sharesLine = legendWidth > 0 && legendWidth <= flow.roomLeft();
        const double room = flow.roomLeft() - (sharesLine ? legendWidth + flow.gap() : 0);
        if (room >= std::min(type.widthOf(subject), 3 * type.em())) {
            flow.add({type.shortened(subject, room)});
        }
    }
    if (legendWidth <= flow.roomLeft()) {
        flow.skipTo(std::min(plot.right(), across.high) - legendWidth);
    } else if (legendWidth > 0 && legendWidth <= across.length()) {
        flow.breakLine();
    }
    addLegend(flow, panel, across.length(), type);

    Heading heading{flow.texts(), flow.lines()};
    for (Text& text : heading.texts) {
        text.box.translate(0, plot.top() - heading.lines * type.leading() - 0.1 * type.em());
    }
    return heading;
}

} // namespace tessera::ui
