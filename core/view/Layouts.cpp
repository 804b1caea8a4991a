#include "core/view/Layouts.h"

#include "core/base/Text.h"

#include <algorithm>
#include <cmath>

namespace tessera {
namespace {

/// Lays the panels side by side across the picture, with widths in proportion to those that they have.
void spreadAcross(View& row, double top, double height) {
    double total = 0;
    for (const Panel& panel : row) {
        total += panel.area.width;
    }
    double left = 0;
    for (Panel& panel : row) {
        panel.area = {left, top, panel.area.width / total, height};
        left += panel.area.width;
    }
}

/// Axes zoom together, and neighbours label them once, where they are linked. So this links the like axes of like
/// panels, and parts those that count different things, such as the parts of two ranks.
void linkLikeAxes(View& view, Axis Panel::*which, const std::string& direction) {
    const View before = view;
    for (Panel& panel : view) {
        Axis& axis = panel.*which;
        const auto isAlike = [&](const Panel& other) {
            return (other.*which).range == axis.range && (other.*which).names == axis.names;
        };
        const auto clashes = [&](const Panel& other) { return (other.*which).link == axis.link && !isAlike(other); };
        if (axis.link.empty() || (axis.scale == Scale::Counting && std::ranges::any_of(before, clashes))) {
            const auto first = std::ranges::find_if(
                before, [&](const Panel& other) { return other.role == panel.role && isAlike(other); });
            axis.link = join(direction, " ", first->id);
        }
    }
}

void linkLikeAxes(View& view) {
    linkLikeAxes(view, &Panel::x, "across");
    linkLikeAxes(view, &Panel::y, "up");
}

void shareColourScale(View& view, Role role) {
    double reference = 0;
    for (const Panel& panel : view) {
        reference = panel.role == role && panel.map ? std::max(reference, panel.map->reference) : reference;
    }
    for (Panel& panel : view) {
        if (panel.role == role && panel.map) {
            panel.map->reference = reference;
        }
    }
}

constexpr double narrowShare = 0.26;
constexpr double wideShare = 0.37;

/// A view with none of the three gives its first panel.
View rowOf(const NamedView& named, Index number) {
    View row;
    for (const Role role : {Role::Templates, Role::Activations, Role::Model}) {
        if (const Panel* panel = findPanel(named.view, role)) {
            row.push_back(*panel);
        }
    }
    if (row.empty()) {
        row.push_back(named.view.front());
    }
    for (Panel& panel : row) {
        panel.id += join("-", number);
        panel.subject = named.name;
        panel.colourNote.clear();
        const bool hasWords = panel.map && !panel.map->words.empty();
        panel.area.width = panel.role == Role::Templates ? narrowShare : wideShare;
        panel.area.width = hasWords ? 3 * wideShare : panel.area.width;
    }
    return row;
}

/// The first view's target. Where another has a different one, it says whose it is.
std::optional<Panel> targetOf(const std::vector<NamedView>& views) {
    const Panel* first = findPanel(views.front().view, Role::Target);
    if (first == nullptr) {
        return std::nullopt;
    }
    const auto hasTheSame = [first](const NamedView& named) {
        const Panel* own = findPanel(named.view, Role::Target);
        return own != nullptr && own->subject == first->subject && own->legend.empty();
    };
    Panel target = *first;
    if (!std::ranges::all_of(views, hasTheSame)) {
        target.subject = views.front().name;
    }
    return target;
}

std::string shortened(std::string_view text, Index mostLetters) {
    const auto startsLetter = [](char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80U; };
    if (static_cast<Index>(std::ranges::count_if(text, startsLetter)) <= mostLetters) {
        return std::string(text);
    }
    Index end = 0;
    for (Index letters = 0; letters < mostLetters; ++end) {
        letters += startsLetter(text[end]) ? 1 : 0;
    }
    return join(text.substr(0, end - 1), "…");
}

} // namespace

View inRows(const std::vector<NamedView>& views, View foot) {
    const double footHeight = views.size() > 2 ? 0.28 : 0.34;
    const double height = (1 - footHeight) / static_cast<double>(views.size());
    View view;
    for (Index number = 0; number < views.size(); ++number) {
        View row = rowOf(views[number], number + 1);
        spreadAcross(row, height * static_cast<double>(number), height);
        std::ranges::move(row, std::back_inserter(view));
    }
    linkLikeAxes(view);
    // Models are scaled to their target already.
    shareColourScale(view, Role::Activations);
    for (Panel& panel : foot) {
        panel.area.width = panel.bare ? wideShare : narrowShare;
    }
    if (const std::optional<Panel> target = targetOf(views)) {
        foot.emplace_back(*target).area.width = wideShare;
    }
    spreadAcross(foot, 1 - footHeight, footHeight);
    std::ranges::move(foot, std::back_inserter(view));
    return view;
}

View smallMultiples(View panels, Area area) {
    constexpr Index mostInARow = 6;
    constexpr Index mostWithAxes = 2 * mostInARow;
    constexpr Index mostInOneRow = 4;
    const Index rows =
        panels.size() <= mostInOneRow ? 1 : std::max<Index>(2, divideRoundingUp(panels.size(), mostInARow));
    const Index columns = divideRoundingUp(panels.size(), std::max<Index>(rows, 1));
    const double width = area.width / static_cast<double>(columns);
    const double height = area.height / static_cast<double>(rows);
    for (Index number = 0; number < panels.size(); ++number) {
        const Cell place{number / columns, number % columns};
        panels[number].area = {area.left + width * static_cast<double>(place.column),
                               area.top + height * static_cast<double>(place.row), width, height};
        panels[number].bare = panels[number].bare || panels.size() > mostWithAxes;
        panels[number].colourNote.clear();
        if (panels[number].bare) {
            // With no axes between them, neighbours would run together.
            panels[number].area.left += 0.04 * width;
            panels[number].area.width -= 0.08 * width;
        }
    }
    linkLikeAxes(panels);
    shareColourScale(panels, Role::Activations);
    return panels;
}

Panel tablePanel(const std::string& id, const std::vector<std::string>& headings, const std::vector<TableLine>& lines) {
    // The first column, of labels, is as wide as this many others.
    constexpr double labelsWidth = 1.2;
    constexpr Index mostLetters = 40;
    constexpr Index leastLines = 5;
    const double width = labelsWidth + static_cast<double>(headings.size());
    const auto height = static_cast<double>(std::max<Index>(lines.size() + 1, leastLines));
    Panel panel{.id = id, .x = {.range = {0, width}}, .y = {.range = {0, height}}, .bare = true};
    const auto write = [&](const std::string& text, Index line, Interval across, Index colour) {
        panel.labels.push_back({(across.low + across.high) / 2, height - 0.5 - static_cast<double>(line),
                                shortened(text, mostLetters), colour});
    };
    for (Index column = 0; column < headings.size(); ++column) {
        const Interval across{labelsWidth + static_cast<double>(column), labelsWidth + static_cast<double>(column + 1)};
        write(headings[column], 0, across, column);
        for (Index line = 0; line < lines.size(); ++line) {
            if (!lines[line].cells.empty()) {
                write(lines[line].cells.at(column), line + 1, across, inkColour);
            }
        }
    }
    for (Index line = 0; line < lines.size(); ++line) {
        write(lines[line].label, line + 1, {0, labelsWidth}, inkColour);
    }
    panel.marks.push_back({std::nullopt, Interval{height - 1, height - 1}, Mark::Shape::Line, inkColour});
    return panel;
}

void fitRangeToCurves(Panel& panel) {
    Interval range{std::numeric_limits<double>::max(), leastPlotted};
    for (const Curve& curve : panel.curves) {
        for (const double value : curve.y) {
            range = {std::min(range.low, value), std::max(range.high, value)};
        }
    }
    range.low = std::min(range.low, range.high);
    const double margin = std::max(1.1, std::pow(range.high / range.low, 0.08));
    panel.y.range = {range.low / margin, range.high * margin};
}

} // namespace tessera
