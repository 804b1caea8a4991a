#include "app/cli/FigureFlags.h"

#include "app/cli/Outputs.h"
#include "core/run/Strip.h"
#include "ui/Strings.h"

#include <cmath>

namespace tessera::cli {
namespace {

[[noreturn]] void refuseValue(const std::string& flag, const std::string& value, const std::string& wanted) {
    throw UsageError(join("--", flag, " cannot be ", inQuotes(value), ". Give ", wanted, "."));
}

/// The place of the flag's word among `words`.
std::optional<Index> placeOfWord(const Call& call, const std::string& flag, const std::vector<std::string>& words) {
    if (!call.has(flag)) {
        return std::nullopt;
    }
    const auto found = std::ranges::find(words, call.text(flag));
    if (found == words.end()) {
        refuseValue(flag, call.text(flag), formatAlternatives(words));
    }
    return found - words.begin();
}

std::optional<double> numberGiven(const Call& call, const Parameter& flag) {
    return call.has(flag.key) ? std::optional(std::get<double>(call.value(flag))) : std::nullopt;
}

/// What comes before the first `sign` from `start` on, and what after it.
std::pair<std::string, std::string> splitAt(const std::string& text, char sign, std::size_t start = 0) {
    const std::size_t place = text.find(sign, start);
    return place == std::string::npos ? std::pair(text, std::string())
                                      : std::pair(text.substr(0, place), text.substr(place + 1));
}

QSizeF parseSize(const std::string& text) {
    const auto [width, height] = splitAt(text, 'x');
    const QSizeF size(parseNumber(width).value_or(0), parseNumber(height).value_or(0));
    const Interval sides = ui::Figure::sidesCm;
    const auto isSide = [sides](double cm) { return cm >= sides.low && cm <= sides.high; };
    if (!isSide(size.width()) || (!isSide(size.height()) && height != "auto")) {
        refuseValue(
            "size", text,
            join("a width and a height from ", sides.low, " to ", sides.high, " cm, such as 18x11 or 8.5xauto"));
    }
    return size;
}

QSizeF sizeGiven(const Call& call) {
    const std::vector<ui::Page> pages = ui::figurePages();
    std::vector<std::string> keys;
    std::ranges::transform(pages, std::back_inserter(keys), &ui::Page::key);
    const auto page = placeOfWord(call, "page", keys);
    if (page && call.has("size")) {
        throw UsageError("--page and --size both give the figure's size. Leave one out.");
    }
    if (call.has("size")) {
        return parseSize(call.text("size"));
    }
    return page ? pages[*page].sizeCm : ui::FigureOptions().sizeCm;
}

std::vector<std::string> allGiven(const Call& call, const std::string& flag) {
    return call.has(flag) ? call.flags.at(flag) : std::vector<std::string>();
}

Zoom zoomGiven(const Call& call) {
    Zoom zoom;
    for (const std::string& text : allGiven(call, "zoom")) {
        const auto [axis, stretch] = splitAt(text, '=');
        // A dash at the start is a minus sign.
        const auto [from, to] = splitAt(stretch, '-', 1);
        const auto low = parseNumber(from);
        const auto high = parseNumber(to);
        if (!low || !high || *high <= *low) {
            refuseValue("zoom", text, "an axis, a start and a later end, such as target-time=2-4.5");
        }
        zoom[axis] = {*low, *high};
    }
    return zoom;
}

Cell parseCell(const std::string& text) {
    const auto [row, column] = splitAt(text, ',');
    const auto indexOf = [&text](const std::string& part) {
        const double number = parseNumber(part).value_or(0);
        if (number < 1 || number > 1e9 || number != std::floor(number)) {
            refuseValue("cell", text, "a row and a column, each from 1, such as 12,40");
        }
        return static_cast<Index>(number) - 1;
    };
    return {indexOf(row), indexOf(column)};
}

/// By their links as a flag spells them.
std::map<std::string, Axis> linkedAxesOf(const View& view) {
    std::map<std::string, Axis> axes;
    for (const Panel& panel : view) {
        for (const Axis* axis : {&panel.x, &panel.y}) {
            if (!axis->link.empty()) {
                axes.try_emplace(ui::toQt(axis->link).simplified().toLower().replace(' ', '-').toStdString(), *axis);
            }
        }
    }
    return axes;
}

/// `stretch` is in frames where the axis counts those.
Interval stretchOn(const Axis& axis, const std::string& name, Interval stretch, bool frameNumbers) {
    const Grid frames = axis.frames.value_or(Grid());
    const bool counts = frameNumbers && axis.frames;
    const Interval place =
        counts ? Interval{frames.placeOf(stretch.low - 1.5), frames.placeOf(stretch.high - 0.5)} : stretch;
    if (place.high <= axis.range.low || place.low >= axis.range.high) {
        const auto written = [&](double end, double frameOffset) {
            return counts ? formatFixed(frames.indexAt(end) + frameOffset, 0) : formatSignificant(end, 5);
        };
        refuseValue("zoom", join(name, "=", stretch.low, "-", stretch.high),
                    join("a stretch between ", written(axis.range.low, 1.5), " and ", written(axis.range.high, 0.5)));
    }
    return place;
}

} // namespace

std::vector<OutputFlag> figureFlags() {
    std::vector<OutputFlag> flags{
        {"page", "WORD",
         "Chooses the size of the figure and of its lettering to suit a paper or a slide. One of column, two-columns "
         "or slide."},
        {"size", "WxH",
         "The figure's width and height in cm. With auto as its height it is as high as its panels need. Default: "
         "18x11."},
        {"type-size", "N",
         "The size of the lettering in points, from 4 to 48. By default it suits the width, and shrinks until "
         "everything fits."},
        {"panel", "LIST",
         "Shows only these panels, row by row, such as activations,cost. Figures also have spectra, and the "
         "inspector's "
         "cells and cells-before."},
        {"columns", "N",
         "Sets the panels in a grid with this many columns. A panel that --panel names twice spans two places, and the "
         "name - leaves a place empty."},
        {"strip", "LIST",
         "Shows the panels side by side at each of these iterations, such as 1,5,10,20. 5R is iteration 5 after its "
         "step R, and 5:rules is short for 4,5R,5P,5C."},
        {"title", "PANEL=TEXT", "A title of your own for the panel of that name or letter. Give it once for each."},
        {"letters", "", "Puts (a), (b), (c) before the titles."},
        {"square-cells", "", "Makes the cells of activations and of small matrices square."},
        {"time-unit", "WORD", "What the axes of time count. One of seconds or frames."},
        {"colour-scale", "WORD",
         "Whether colours, and the height of spectra, follow the values in decibels or as they are. One of db or "
         "linear."},
        {"frequency-axis", "WORD", "How frequencies are spaced. One of logarithmic or linear."},
        {"zoom", "AXIS=FROM-TO",
         "Shows this stretch of an axis, in the unit that it counts, such as target-time=2-4.5. Give it once for "
         "each."},
        {"playhead", "N", "The second at which spectra are taken. Default: the target's loudest frame."},
        {"cell", "ROW,COLUMN",
         "The cell of the activations that the inspector's grids are about. Default: the project's, or the largest."},
        {"style", "WORD", "The figure's colours. One of light, grey or dark. Default: light."},
        {"caption", "WORD", "Writes the settings under the figure. One of on or off. Default: on."}};
    for (OutputFlag& flag : flags) {
        flag.group = "Figures";
    }
    return flags;
}

FigureFlags::FigureFlags(const Call& call)
    : options_{.strip = call.text("strip"),
               .sizeCm = sizeGiven(call),
               .typePoints =
                   numberGiven(call, {.key = "type-size", .range = ui::Figure::typeSizesPoints, .whole = false}),
               .style = static_cast<ui::FigureStyle>(placeOfWord(call, "style", {"light", "grey", "dark"}).value_or(0)),
               .captioned = placeOfWord(call, "caption", {"on", "off"}).value_or(0) == 0},
      zoom_(zoomGiven(call)),
      playheadSeconds_(numberGiven(call, {.key = "playhead", .range = {0, 1e6}, .whole = false})) {
    if (call.has("strip")) {
        parseStrip(options_.strip);
    }
    if (const auto axis = placeOfWord(call, "frequency-axis", {"logarithmic", "linear"})) {
        logarithmicFrequency_ = *axis == 0;
    }
    readPresentation(call);
    if (call.has("cell")) {
        cell_ = parseCell(call.text("cell"));
    }
}

void FigureFlags::readPresentation(const Call& call) {
    Presentation& presentation = options_.presentation;
    presentation.panels = call.text("panel").empty() ? presentation.panels : wordsOfList(call.text("panel"));
    presentation.columns =
        static_cast<Index>(numberGiven(call, {.key = "columns", .range = {1, Presentation::mostColumns}}).value_or(0));
    for (const std::string& text : allGiven(call, "title")) {
        if (text.find('=') == std::string::npos) {
            refuseValue("title", text, "a panel's name or letter and its title, such as a=Target");
        }
        const auto [panel, title] = splitAt(text, '=');
        presentation.titles[panel] = title;
    }
    presentation.lettered = call.has("letters");
    presentation.squareCells = call.has("square-cells");
    if (const auto unit = placeOfWord(call, "time-unit", {"seconds", "frames"})) {
        frameNumbers_ = *unit == 1;
    }
    if (const auto scale = placeOfWord(call, "colour-scale", {"db", "linear"})) {
        presentation.colourScale = *scale == 0 ? MapScale::Decibels : MapScale::Linear;
    }
}

ui::FigureOptions FigureFlags::optionsFor(const ViewState& state) const {
    ui::FigureOptions options = options_;
    Presentation& given = options.presentation;
    const Presentation& saved = state.presentation;
    if (given.panels.empty() && options.strip.empty()) {
        given.panels = state.enlarged.empty() ? saved.panels : std::vector{state.enlarged};
        given.columns = given.columns > 0 ? given.columns : saved.columns;
    }
    ui::addMissing(given, saved);
    given.frameNumbers = frameNumbers_.value_or(saved.frameNumbers);
    return options;
}

ui::ShotList FigureFlags::shotListFor(const ViewState& state) const {
    ui::ShotList list = ui::shotListFor(optionsFor(state), state.pick);
    if (cell_ && !list.wantsCells) {
        throw UsageError("--cell applies to --panel cells or cells-before. Give that too, or leave it out.");
    }
    list.cell = cell_;
    return list;
}

ui::StyledView FigureFlags::lookFor(const ViewState& state, const View& view, const Run& run) const {
    std::vector<std::string> ids;
    std::ranges::transform(ui::panelsOffered(view, run), std::back_inserter(ids), &ui::OfferedPanel::id);
    for (const std::string& id : options_.presentation.panels) {
        if (std::ranges::count(ids, id) == 0 && (id != Presentation::gap || options_.presentation.panels.size() == 1)) {
            refuseValue("panel", id, formatAlternatives(ids));
        }
    }
    ui::StyledView look{.zoom = state.zoom,
                        .logarithmicFrequency = logarithmicFrequency_.value_or(state.logarithmicFrequency)};
    const std::map<std::string, Axis> axes = linkedAxesOf(view);
    for (const auto& [name, stretch] : zoom_) {
        if (!axes.contains(name)) {
            std::vector<std::string> names;
            std::ranges::transform(axes, std::back_inserter(names), [](const auto& axis) { return axis.first; });
            refuseValue("zoom", name, "the axis " + formatAlternatives(names));
        }
        look.zoom[axes.at(name).link] =
            stretchOn(axes.at(name), name, stretch, optionsFor(state).presentation.frameNumbers);
    }
    if (const Panel* target = findPanel(view, Role::Target); playheadSeconds_ && target != nullptr) {
        if (*playheadSeconds_ > target->x.range.high) {
            refuseValue("playhead", join(*playheadSeconds_),
                        join("a second up to ", formatFixed(target->x.range.high, 2)));
        }
        look.playheads[target->x.link] = *playheadSeconds_;
    }
    return look;
}

void FigureFlags::requireTitlesUsed(const View& figure) const {
    std::vector<std::string> names = idsInReadingOrder(figure);
    for (Index place = 0; place < figure.size(); ++place) {
        names.push_back(letterOf(place));
    }
    for (const auto& [panel, title] : options_.presentation.titles) {
        if (std::ranges::count(names, panel) == 0) {
            refuseValue("title", join(panel, "=", title), "it to " + formatAlternatives(names));
        }
    }
}

} // namespace tessera::cli
