#include "core/view/Presentation.h"

#include "core/base/Text.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tessera {
namespace {

using Ids = std::vector<std::string>;

Ids idsOf(const View& view) {
    Ids ids;
    std::ranges::transform(view, std::back_inserter(ids), &Panel::id);
    return ids;
}

/// Takes out the stretches of one direction that no panel covers, and widens the rest to fill it.
void closeUp(View& view, double Area::*start, double Area::*length) {
    std::vector<Interval> stretches;
    for (const Panel& panel : view) {
        stretches.push_back({panel.area.*start, panel.area.*start + panel.area.*length});
    }
    std::ranges::sort(stretches, {}, &Interval::low);
    const auto coveredUpTo = [&stretches](double place) {
        double covered = 0;
        double reached = 0;
        for (const Interval& stretch : stretches) {
            const double end = std::min(stretch.high, place);
            covered += std::max(0.0, end - std::max(stretch.low, reached));
            reached = std::max(reached, end);
        }
        return covered;
    };
    const double whole = coveredUpTo(1);
    for (Panel& panel : view) {
        panel.area.*start = coveredUpTo(panel.area.*start) / whole;
        panel.area.*length /= whole;
    }
}

/// Empty when `ids` are in an order of their own, or would leave much of the picture empty.
View inTheirPlaces(View view, const Ids& ids) {
    std::erase_if(view, [&ids](const Panel& panel) { return std::ranges::count(ids, panel.id) == 0; });
    if (ids != idsOf(view) && ids != idsInReadingOrder(view)) {
        return {};
    }
    closeUp(view, &Area::left, &Area::width);
    closeUp(view, &Area::top, &Area::height);
    constexpr double leastFilledShare = 0.7;
    const double filled = std::transform_reduce(view.begin(), view.end(), 0.0, std::plus(), [](const Panel& panel) {
        return panel.area.width * panel.area.height;
    });
    return filled >= leastFilledShare ? view : View();
}

/// Each panel starts at the first place that names it, and spans the largest block of such places from there.
View inGrid(const View& view, const Ids& ids, Index columns) {
    const Index rows = divideRoundingUp(ids.size(), columns);
    View result;
    for (Index first = 0; first < ids.size(); ++first) {
        const Panel* panel = findPanel(view, ids[first]);
        if (panel == nullptr || findPanel(result, ids[first]) != nullptr) {
            continue;
        }
        const auto namesFrom = [&](Index start) {
            Index count = 0;
            while (first % columns + count < columns && start + count < ids.size() && ids[start + count] == panel->id) {
                ++count;
            }
            return count;
        };
        const Index wide = namesFrom(first);
        Index high = 1;
        while (namesFrom(first + high * columns) >= wide) {
            ++high;
        }
        const auto share = [](Index part, Index whole) {
            return static_cast<double>(part) / static_cast<double>(whole);
        };
        result.push_back(*panel);
        result.back().area = {share(first % columns, columns), share(first / columns, rows), share(wide, columns),
                              share(high, rows)};
    }
    return result;
}

View arranged(View view, Ids ids, Index columns) {
    const auto isThere = [&view](const std::string& id) { return findPanel(view, id) != nullptr; };
    std::erase_if(ids, [&](const std::string& id) { return id != Presentation::gap && !isThere(id); });
    if (std::ranges::none_of(ids, isThere)) {
        if (columns == 0 || view.empty()) {
            return view;
        }
        ids = idsInReadingOrder(view);
    }
    if (columns == 0) {
        if (View kept = inTheirPlaces(view, ids); !kept.empty()) {
            return kept;
        }
        constexpr Index mostInOneRow = 3;
        columns = ids.size() <= mostInOneRow ? ids.size() : static_cast<Index>(std::ceil(std::sqrt(ids.size())));
    }
    return inGrid(view, ids, std::min<Index>(columns, ids.size()));
}

void entitle(View& view, const Presentation& presentation) {
    Index place = 0;
    for (const std::string& id : idsInReadingOrder(view)) {
        Panel& panel = *std::ranges::find(view, id, &Panel::id);
        // A sign between matrices is a panel too, but nobody refers to it.
        const bool isPicture = !panel.bare || panel.map || !panel.curves.empty();
        const std::string letter = isPicture ? letterOf(place++) : id;
        for (const std::string& key : {letter, id}) {
            if (presentation.titles.contains(key)) {
                panel.title = presentation.titles.at(key);
                panel.subject.clear();
                panel.colourNote.clear();
            }
        }
        if (presentation.lettered && isPicture) {
            panel.title = join("(", letter, ")", panel.title.empty() ? "" : " ", panel.title);
        }
    }
}

} // namespace

View presented(View view, const Presentation& presentation) {
    view = arranged(std::move(view), presentation.panels, presentation.columns);
    entitle(view, presentation);
    for (Panel& panel : view) {
        panel.squareCells |= presentation.squareCells && canHaveSquareCells(panel);
        for (Axis* axis : {&panel.x, &panel.y}) {
            axis->countsFrames |= presentation.frameNumbers && axis->frames;
        }
        if (panel.map && (panel.map->scale == MapScale::Decibels || panel.map->scale == MapScale::Linear)) {
            panel.map->scale = presentation.colourScale.value_or(panel.map->scale);
        }
    }
    return view;
}

bool canHaveSquareCells(const Panel& panel) {
    if (panel.x.unit == "s" && panel.y.unit == "s") {
        return true;
    }
    const auto isEven = [](const Axis& axis) { return axis.scale == Scale::Linear || axis.scale == Scale::Counting; };
    constexpr Index mostCellsASide = 64;
    return panel.map && panel.map->drawn && isEven(panel.x) && isEven(panel.y) &&
           std::max(panel.map->raster->rows(), panel.map->raster->columns()) <= mostCellsASide;
}

std::vector<std::string> idsInReadingOrder(const View& view) {
    std::vector<const Panel*> panels;
    for (const Panel& panel : view) {
        panels.push_back(&panel);
    }
    // Sums of fractions that are meant to be equal may differ in their last bits.
    std::ranges::stable_sort(
        panels, {}, [](const Panel* panel) { return std::pair(std::round(1e6 * panel->area.top), panel->area.left); });
    Ids ids;
    std::ranges::transform(panels, std::back_inserter(ids), &Panel::id);
    return ids;
}

std::string letterOf(Index place) {
    constexpr Index letters = 26;
    return (place < letters ? "" : letterOf(place / letters - 1)) + static_cast<char>('a' + place % letters);
}

} // namespace tessera
