#include "ui/export/FigureContent.h"

#include "core/base/Error.h"
#include "core/run/CellPanels.h"
#include "core/run/Strip.h"
#include "core/view/Spectra.h"

#include "ui/Strings.h"
#include <algorithm>

namespace tessera::ui {
namespace {

const Panel* findSpectrogram(const View& view, Role role) {
    const auto found =
        std::ranges::find_if(view, [role](const Panel& panel) { return panel.role == role && isSpectrogram(panel); });
    return found == view.end() ? nullptr : &*found;
}

View cellsAt(const Snapshot& snapshot, const std::optional<Pick>& pick, const ShotList& list) {
    const auto* factors = snapshot.run().facet<Factorisation>();
    const auto inspection = pick && factors != nullptr ? factors->inspect(snapshot, *pick) : std::nullopt;
    if (inspection && !inspection->after.empty()) {
        return cellPanels(*inspection, snapshot.step().caption, !list.strip.empty());
    }
    if (list.cell && pick) {
        throw UsageError(join("--cell cannot be ", list.cell->row + 1, ",", list.cell->column + 1,
                              ". Give a row and a column within the activations."));
    }
    throw UsageError("The inspector has no cells to show here. Choose other panels.");
}

/// The panels that a figure is made of, and their ids row by row.
struct Chosen {
    View panels;
    std::vector<std::string> ids;

    void add(Panel panel) {
        ids.push_back(panel.id);
        panels.push_back(std::move(panel));
    }
};

View spectraOfShots(const std::vector<Shot>& shots, const Composer& composer) {
    const Panel* target = findSpectrogram(shots.front().view, Role::Target);
    View models;
    for (const Shot& shot : shots) {
        for (const Panel& panel : shot.view) {
            if (panel.role == Role::Model && isSpectrogram(panel)) {
                models.push_back(panel);
                models.back().title += shot.name.empty() ? "" : ", " + shot.name;
            }
        }
    }
    if (target == nullptr) {
        return {};
    }
    const auto playhead = composer.look.playheads.find(target->x.link);
    return spectraOf(*target, models,
                     playhead == composer.look.playheads.end() ? std::nullopt : std::optional(playhead->second),
                     composer.options.presentation.colourScale.value_or(MapScale::Decibels));
}

/// One position's own panels, with those that only figures have where they are named.
Chosen chosenAlone(const Shot& shot, const Composer& composer) {
    Chosen chosen{shot.view};
    chosen.panels.insert(chosen.panels.end(), shot.cells.begin(), shot.cells.end());
    for (const std::string& id : composer.options.presentation.panels) {
        if (id != spectraId) {
            chosen.ids.push_back(id);
            continue;
        }
        for (const Panel& spectrum : spectraOfShots({shot}, composer)) {
            chosen.add(spectrum);
        }
    }
    return chosen;
}

/// Each of `ids` in every shot, one after the other.
Chosen chosenInStrip(const std::vector<Shot>& shots, const std::vector<std::string>& ids, const Composer& composer) {
    Chosen chosen;
    for (const std::string& id : ids) {
        const View spectra = id == spectraId ? spectraOfShots(shots, composer) : View();
        // Among other rows there is no column for the target's.
        for (Index index = ids.size() > 1 ? 1 : 0; index < spectra.size(); ++index) {
            chosen.add(spectra[index]);
        }
        for (Index index = 0; id != spectraId && index < shots.size(); ++index) {
            const Panel* own = findPanel(shots[index].view, id);
            if (own == nullptr && (own = findPanel(shots[index].cells, id)) == nullptr) {
                chosen.ids.emplace_back(Presentation::gap);
                continue;
            }
            Panel panel = *own;
            panel.id = join(id, "-", index + 1);
            panel.subject = ids.size() > 1 && id != cellsAfter ? own->title : "";
            panel.title = shots[index].name;
            panel.colourNote.clear();
            chosen.add(std::move(panel));
        }
    }
    return chosen;
}

/// The chosen panels that the shot has, each once, or else its activations.
std::vector<std::string> idsForStrip(const Shot& shot, const std::vector<std::string>& chosen) {
    std::vector<std::string> ids;
    for (const std::string& id : chosen) {
        const bool isThere =
            findPanel(shot.view, id) != nullptr || findPanel(shot.cells, id) != nullptr || id == spectraId;
        if (isThere && std::ranges::count(ids, id) == 0) {
            ids.push_back(id);
        }
    }
    if (const Panel* activations = findPanel(shot.view, Role::Activations); ids.empty() && !shot.view.empty()) {
        ids.push_back((activations != nullptr ? *activations : shot.view.front()).id);
    }
    return ids;
}

/// Panels that only figures have lie nowhere in the view, so they need a grid.
Index columnsAlone(const Chosen& chosen, const Shot& shot, const std::vector<std::string>& named) {
    if (std::ranges::count(named, spectraId) > 0) {
        return 1;
    }
    const auto isGrid = [&shot](const std::string& id) { return findPanel(shot.cells, id) != nullptr; };
    return std::ranges::any_of(chosen.ids, isGrid) ? 2 : 0;
}

Index columnsInStrip(Index shots, const std::vector<std::string>& ids) {
    if (ids.size() != 1) {
        return shots;
    }
    constexpr Index mostInARow = 4;
    return ids.front() == spectraId ? 1 : divideRoundingUp(shots, divideRoundingUp(shots, mostInARow));
}

} // namespace

ShotList shotListFor(const FigureOptions& options, std::optional<Pick> pick) {
    const bool wantsCells = std::ranges::any_of(
        options.presentation.panels, [](const std::string& id) { return id == cellsAfter || id == cellsBefore; });
    return {.strip = options.strip, .wantsCells = wantsCells, .pick = wantsCells ? std::move(pick) : std::nullopt};
}

std::optional<Pick> pickFor(const Snapshot& snapshot, const Settings& viewOptions, const ShotList& list) {
    if (!list.wantsCells || (list.pick && !list.cell)) {
        return list.pick;
    }
    return pickOfActivations(snapshot, snapshot.view(viewOptions), list.cell);
}

std::vector<Shot> takeShots(const Snapshot& snapshot, const Settings& viewOptions, const ShotList& list) {
    const std::vector<NamedPosition> positions =
        list.strip.empty() ? std::vector<NamedPosition>{{"", snapshot.position()}}
                           : positionsOf(parseStrip(list.strip), snapshot.run().steps(), snapshot.position());
    const std::optional<Pick> pick = pickFor(snapshot.other(positions.back().position), viewOptions, list);
    std::vector<Shot> shots;
    for (const NamedPosition& named : positions) {
        const Snapshot own = snapshot.other(named.position);
        own.measureUpToHere();
        shots.push_back(
            {named.position, named.name, own.view(viewOptions), list.wantsCells ? cellsAt(own, pick, list) : View()});
    }
    return shots;
}

std::vector<OfferedPanel> panelsOffered(const View& view, const Run& run) {
    std::vector<OfferedPanel> offered;
    for (const std::string& id : idsInReadingOrder(view)) {
        const Panel& panel = *findPanel(view, id);
        const bool hasNamesake = std::ranges::count(view, panel.title, &Panel::title) > 1 && !panel.subject.empty();
        const std::string capitalised = toQt(id).left(1).toUpper().append(toQt(id).mid(1)).toStdString();
        offered.push_back(
            {id, join(panel.title.empty() ? capitalised : panel.title, hasNamesake ? ", " + panel.subject : "")});
    }
    if (findSpectrogram(view, Role::Target) != nullptr && findSpectrogram(view, Role::Model) != nullptr) {
        offered.push_back({spectraId, "Spectra at the playhead"});
    }
    if (run.facet<Factorisation>() != nullptr) {
        offered.push_back({cellsBefore, "Inspector: before the step"});
        offered.push_back({cellsAfter, "Inspector: after the step"});
    }
    return offered;
}

Figure Composer::figureOf(const std::vector<Shot>& shots) const {
    std::vector<Shot> pointed = shots;
    for (Shot& shot : pointed) {
        for (const Pointer& pointer : pointers) {
            addPointer(shot.view, pointer, look.zoom);
        }
    }
    const Shot& first = pointed.front();
    const bool isStrip = !first.name.empty();
    Presentation presentation = options.presentation;
    const std::vector<std::string> ids = isStrip ? idsForStrip(first, presentation.panels) : presentation.panels;
    const Chosen chosen = isStrip ? chosenInStrip(pointed, ids, *this) : chosenAlone(first, *this);
    presentation.panels = chosen.ids;
    if (presentation.columns == 0) {
        presentation.columns = isStrip ? columnsInStrip(shots.size(), ids) : columnsAlone(chosen, first, ids);
    }
    Figure figure{.styled = look,
                  .sizeCm = options.sizeCm,
                  .typePoints = options.typePoints,
                  .reflows =
                      options.presentation.columns == 0 && (isStrip ? ids.size() == 1 : presentation.columns > 0)};
    figure.styled.view = presented(chosen.panels, presentation);
    figure.styled.style.dark = options.style == FigureStyle::Dark;
    figure.styled.style.monochrome = options.style == FigureStyle::Grey;
    if (options.captioned) {
        figure.caption = captionFor(*method, recipe, *run, isStrip ? std::nullopt : std::optional(first.position));
    }
    return figure;
}

std::string captionFor(const Method& method, const Recipe& recipe, const Run& run, std::optional<Index> position) {
    const auto* comparison = run.facet<Comparing>();
    return join(comparison != nullptr ? comparison->description() : method.describeSettings(recipe, run.settings()),
                ".", position ? join(" ", describePosition(run.steps(), *position), ".") : "");
}

} // namespace tessera::ui
