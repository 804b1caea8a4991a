#include "ui/plot/PlotLayout.h"

#include "ui/plot/ColourBar.h"
#include "ui/plot/Heading.h"
#include "ui/plot/Margins.h"
#include "ui/plot/Spacing.h"
#include "ui/plot/SquareCells.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tessera::ui {
namespace {

/// Lengths that are meant to be equal differ in their last digits, and often lie on a whole or a half pixel. This moves
/// them off it, so that they are rounded alike.
constexpr double roundingNudge = 0.0137;

/// What the panels ask for in both directions.
struct Claims {
    std::vector<Claim> across;
    std::vector<Claim> down;

    Claims(const View& view, const std::vector<Frame>& frames) {
        for (Index panel = 0; panel < view.size(); ++panel) {
            const Area& area = view[panel].area;
            const QMarginsF& margins = frames[panel].margins;
            across.push_back({{area.left, area.left + area.width}, margins.left() + margins.right(), area.width});
            down.push_back({{area.top, area.top + area.height}, margins.top() + margins.bottom(), area.height});
        }
    }

    /// Of each panel, margins included, when they share `page`.
    [[nodiscard]] std::vector<QRectF> roomsOn(const QRectF& page) const {
        const std::vector<Interval> columns = shareOut(across, {page.left(), page.right()});
        const std::vector<Interval> rows = shareOut(down, {page.top(), page.bottom()});
        std::vector<QRectF> rooms;
        for (Index panel = 0; panel < across.size(); ++panel) {
            rooms.emplace_back(columns[panel].low, rows[panel].low, columns[panel].length(), rows[panel].length());
        }
        return rooms;
    }

    /// Makes the claims ask for these very pixels, and returns how many they then take in all.
    QSizeF askFor(const std::vector<QSizeF>& plots, const std::vector<double>& leastWidths) {
        for (Index panel = 0; panel < plots.size(); ++panel) {
            across[panel].weight = std::max(plots[panel].width(), leastWidths[panel]);
            down[panel].weight = plots[panel].height();
        }
        return {lengthNeededBy(across), lengthNeededBy(down)};
    }
};

/// Square plots move together, and then grow into what that has set free.
std::vector<QSizeF> squaredSizes(const SquareCells& squares, Claims& claims, const std::vector<double>& leastWidths,
                                 QSize page) {
    Interval growth{1, 3};
    for (int halving = 0; halving < 8; ++halving) {
        const double middle = (growth.low + growth.high) / 2;
        const QSizeF taken = claims.askFor(squares.sizes(middle), leastWidths);
        (taken.width() <= page.width() && taken.height() <= page.height() ? growth.low : growth.high) = middle;
    }
    return squares.sizes(growth.low);
}

std::vector<PlacedPanel> placePlots(const StyledView& styled, const std::vector<Frame>& frames, QSize page,
                                    const Typesetter& type) {
    const View& view = styled.view;
    Claims claims(view, frames);
    std::vector<QRectF> rooms = claims.roomsOn({{}, page});
    std::vector<QSizeF> offered;
    std::vector<double> leastWidths;
    for (Index panel = 0; panel < view.size(); ++panel) {
        const auto whole = [](double length) { return std::max(1.0, std::floor(length + roundingNudge)); };
        const QRectF inner = rooms[panel].marginsRemoved(frames[panel].margins);
        offered.emplace_back(whole(inner.width()), whole(inner.height()));
        leastWidths.push_back(std::min(offered.back().width(), leastHeadingWidthOf(view[panel], type)));
    }
    std::vector<QSizeF> sizes = offered;
    if (std::ranges::any_of(view, &Panel::squareCells)) {
        sizes = squaredSizes({styled, offered, 3 * type.em()}, claims, leastWidths, page);
        QRectF taken({}, claims.askFor(sizes, leastWidths).boundedTo(page));
        taken.moveCenter(QRectF({}, page).center());
        rooms = claims.roomsOn(taken);
    }
    std::vector<PlacedPanel> placed;
    for (Index panel = 0; panel < view.size(); ++panel) {
        const QSize plot = sizes[panel].toSize().expandedTo({1, 1});
        const QPointF corner =
            rooms[panel].marginsRemoved(frames[panel].margins).center() - QPointF(plot.width(), plot.height()) / 2;
        placed.push_back({.room = rooms[panel],
                          .plot = {(corner + QPointF(roundingNudge, roundingNudge)).toPoint(), plot},
                          .offered = offered[panel],
                          .colourBar = frames[panel].colourBar});
    }
    return placed;
}

/// One try at a layout: the plots within the margins that `needs` ask for, and the lettering that they turn out to
/// have.
class Attempt {
public:
    Attempt(const StyledView& styled, QSize size, const Typesetter& type, const std::vector<Needs>& needs)
        : styled_(styled), size_(size), type_(type), frames_(framesFor(styled.view, needs, styled.style, type)),
          needs_(needs), layout_{placePlots(styled, frames_, size, type)} {
        for (Index panel = 0; panel < needs.size(); ++panel) {
            addHeading(panel);
        }
        for (Index panel = 0; panel < needs.size(); ++panel) {
            addTicks(panel);
        }
        addAxisTitles(Side::Bottom);
        addAxisTitles(Side::Left);
    }

    /// Never less than it was given, so that tries come to an end.
    [[nodiscard]] const std::vector<Needs>& needs() const { return needs_; }
    [[nodiscard]] const PlotLayout& layout() const { return layout_; }

private:
    void add(const std::vector<Text>& texts) { layout_.texts.insert(layout_.texts.end(), texts.begin(), texts.end()); }
    void require(Index panel, const Needs& needs) { needs_[panel] = needs_[panel].united(needs); }

    void addHeading(Index panel) {
        const PlacedPanel& placed = layout_.panels[panel];
        const QRectF plot = placed.plot;
        const double clearance = 0.2 * type_.em();
        const Interval reach{placed.room.left() + clearance,
                             placed.colourBar ? plot.right() : placed.room.right() - clearance};
        const Heading heading = headingOf(styled_.view[panel], plot, reach, type_);
        add(heading.texts);
        require(panel, {.headingLines = heading.lines});
    }

    void addTicks(Index index) {
        const Panel& panel = styled_.view[index];
        PlacedPanel& placed = layout_.panels[index];
        if (panel.bare) {
            return;
        }
        // Names may take this much, and no more, from the plots.
        const double mostWidth = type_.shortens() ? 7 * type_.em() : 0.4 * size_.width();
        const double mostHeight = type_.shortens() ? 5 * type_.em() : 0.4 * size_.height();
        const TickLabels x =
            tickLabelsOf(panel.x, styled_.spanOf(panel.x), placed.plot, Side::Bottom, mostHeight, type_);
        const TickLabels y = tickLabelsOf(panel.y, styled_.spanOf(panel.y), placed.plot, Side::Left, mostWidth, type_);
        placed.xTicks = x.ticks;
        placed.yTicks = y.ticks;
        if (frames_[index].labelsX) {
            add(x.texts);
            require(index, {.xLabels = std::min(x.depth, mostHeight)});
        }
        if (frames_[index].labelsY) {
            add(y.texts);
            require(index, {.yLabels = std::min(y.depth, mostWidth)});
        }
        if (placed.colourBar) {
            const TickLabels bar = colourBarLabelsOf(*panel.map, placed.plot, type_);
            add(bar.texts);
            require(index, {.barLabels = bar.depth});
        }
    }

    [[nodiscard]] const Axis& axisOf(Index panel, Side side) const {
        return side == Side::Bottom ? styled_.view[panel].x : styled_.view[panel].y;
    }

    [[nodiscard]] bool isLabelled(Index panel, Side side) const {
        return side == Side::Bottom ? frames_[panel].labelsX : frames_[panel].labelsY;
    }

    /// Whether `next` comes right after `panel` along that side, with the same title on it.
    [[nodiscard]] bool continues(Index panel, Index next, Side side) const {
        const auto follows = side == Side::Bottom ? isLeftOf : isAbove;
        return follows(styled_.view[panel].area, styled_.view[next].area) && isLabelled(panel, side) &&
               isLabelled(next, side) && titleOf(axisOf(panel, side)) == titleOf(axisOf(next, side));
    }

    /// How far a title may reach along one side of these neighbours.
    [[nodiscard]] Interval reachOf(const std::vector<Index>& panels, Side side) const {
        const PlacedPanel& first = layout_.panels[panels.front()];
        const PlacedPanel& last = layout_.panels[panels.back()];
        const double em = type_.em();
        if (side == Side::Bottom) {
            return {first.room.left() + 0.3 * em, last.room.right() - 0.3 * em};
        }
        return {first.plot.top() - 0.3 * em, std::min(last.room.bottom(), QRectF(last.plot).bottom() + 1.4 * em)};
    }

    void addAxisTitle(const std::vector<Index>& panels, Side side) {
        QRectF plots;
        double distance = 0;
        for (const Index panel : panels) {
            plots |= layout_.panels[panel].plot;
            distance = std::max(distance,
                                side == Side::Bottom ? frames_[panel].xTitleDistance : frames_[panel].yTitleDistance);
        }
        const std::vector<Text> lines =
            axisTitleOf(axisOf(panels.front(), side), plots, side, distance, reachOf(panels, side), type_);
        add(lines);
        const int count = static_cast<int>(lines.size());
        for (const Index panel : panels) {
            require(panel, side == Side::Bottom ? Needs{.xTitleLines = count} : Needs{.yTitleLines = count});
        }
    }

    /// The neighbours from `first` on that have its title. Empty unless they start there.
    [[nodiscard]] std::vector<Index> alikeFrom(Index first, Side side) const {
        std::vector<Index> all(frames_.size());
        std::iota(all.begin(), all.end(), 0);
        if (!isLabelled(first, side) ||
            std::ranges::any_of(all, [&](Index other) { return other != first && continues(other, first, side); })) {
            return {};
        }
        std::vector<Index> alike{first};
        while (alike.size() < all.size()) {
            const auto next =
                std::ranges::find_if(all, [&](Index other) { return continues(alike.back(), other, side); });
            if (next == all.end()) {
                break;
            }
            alike.push_back(*next);
        }
        return alike;
    }

    /// Neighbours with the same title share it, where it is too long for one of them.
    void addAxisTitles(Side side) {
        for (Index first = 0; first < frames_.size(); ++first) {
            const std::vector<Index> alike = alikeFrom(first, side);
            const double length = type_.widthOf(titleOf(axisOf(first, side))) + type_.em();
            if (std::ranges::any_of(alike, [&](Index panel) { return reachOf({panel}, side).length() < length; })) {
                addAxisTitle(alike, side);
                continue;
            }
            for (const Index panel : alike) {
                addAxisTitle({panel}, side);
            }
        }
    }

    const StyledView& styled_;
    QSize size_;
    const Typesetter& type_;
    std::vector<Frame> frames_;
    std::vector<Needs> needs_;
    PlotLayout layout_;
};

/// On a screen there is room for the usual numbers from the start, so that plots stay put while those change.
Needs firstNeedsOf(const Panel& panel, const Typesetter& type) {
    Needs needs{.headingLines = panel.title.empty() ? 0 : 1,
                .xTitleLines = titleOf(panel.x).isEmpty() ? 0 : 1,
                .yTitleLines = titleOf(panel.y).isEmpty() ? 0 : 1,
                .xLabels = type.em()};
    if (type.shortens()) {
        const bool hasDecimals = panel.y.range.length() < 1 || panel.y.scale == Scale::Logarithmic;
        needs.yLabels = panel.y.names.empty() ? type.widthOf(hasDecimals ? "0.005" : "0.05") : 0;
        needs.barLabels = type.widthOf("−60");
    }
    return needs;
}

/// Earlier texts matter more, so they keep their places.
PlotLayout withoutCollisions(PlotLayout layout, QSize size) {
    std::vector<QRectF> taken;
    for (const PlacedPanel& panel : layout.panels) {
        taken.emplace_back(panel.plot);
    }
    std::vector<Text> kept;
    for (Text& text : layout.texts) {
        // Plots lie on whole pixels, and text does not.
        const QRectF box = text.box.adjusted(0.5, 0.5, -0.5, -0.5);
        if (text.words.isEmpty() && !text.key) {
            continue;
        }
        if (QRectF({}, size).contains(box) &&
            std::ranges::none_of(taken, [&box](const QRectF& other) { return other.intersects(box); })) {
            taken.push_back(box);
            kept.push_back(std::move(text));
        } else {
            layout.leftOut << text.words;
        }
    }
    layout.texts = std::move(kept);
    layout.leftOut.removeDuplicates();
    return layout;
}

} // namespace

PlotLayout layOut(const StyledView& styled, QSize size, Medium medium) {
    if (styled.view.empty()) {
        return {};
    }
    const Typesetter type(styled.style, medium);
    std::vector<Needs> needs;
    for (const Panel& panel : styled.view) {
        needs.push_back(firstNeedsOf(panel, type));
    }
    constexpr int mostAttempts = 6;
    for (int count = 1;; ++count) {
        const Attempt attempt(styled, size, type, needs);
        if (attempt.needs() == needs || count == mostAttempts) {
            return withoutCollisions(attempt.layout(), size);
        }
        needs = attempt.needs();
    }
}

} // namespace tessera::ui
