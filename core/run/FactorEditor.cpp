#include "core/run/FactorEditor.h"

#include <algorithm>

namespace tessera {
namespace {

/// What `some` has of `own`, counted from the start of `own`.
Range countedWithin(Range some, Range own) {
    const Index begin = std::clamp(some.begin, own.begin, own.end);
    return {begin - own.begin, std::clamp(some.end, begin, own.end) - own.begin};
}

} // namespace

CellBox PartLayout::cellsOf(Index part, Factor factor) const {
    return factor == Factor::Templates ? CellBox{{0, templateRows}, {part * lags, (part + 1) * lags}}
                                       : CellBox{{part, part + 1}, {0, activationColumns}};
}

Index PartLayout::cellsOfEachPart(Factor factor) const {
    return factor == Factor::Templates ? templateRows * lags : activationColumns;
}

Index PartLayout::partAt(Cell cell, Factor factor) const {
    return factor == Factor::Templates ? cell.column / lags : cell.row;
}

std::optional<Index> PartLayout::partNamed(const std::string& name) const {
    const auto found = std::ranges::find(names, name);
    return found == names.end() ? std::nullopt : std::optional<Index>(found - names.begin());
}

void FactorEditor::setCells(Recipe& recipe, Factor factor, CellBox cells, std::optional<double> value) const {
    for (Index part = 0; part < layout.names.size(); ++part) {
        const CellBox own = layout.cellsOf(part, factor);
        const FactorEdit edit{.action = value ? FactorEdit::Action::Set : FactorEdit::Action::Paint,
                              .factor = factor,
                              .rows = countedWithin(cells.rows, own.rows),
                              .columns = countedWithin(cells.columns, own.columns),
                              .cellsOfPart = layout.cellsOfEachPart(factor),
                              .value = value.value_or(0)};
        if (edit.rows.size() > 0 && edit.columns.size() > 0) {
            changePart(recipe, part, edit);
        }
    }
}

void FactorEditor::changePart(Recipe& recipe, Index part, FactorEdit edit) const {
    edit.part = layout.names.at(part);
    edit.iteration = after.iteration;
    edit.afterStep = after.symbol;
    recipe.inputs.at(input.role).at(input.input).edits[input.member].factorEdits.push_back(std::move(edit));
    recipe.settings = recipe.settings.overriddenBy(runningOn);
}

} // namespace tessera
