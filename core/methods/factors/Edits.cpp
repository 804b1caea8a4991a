#include "core/methods/factors/Edits.h"

#include "core/base/Text.h"

namespace tessera::factors {
namespace {

using Action = FactorEdit::Action;

template <typename Cells>
auto cellsIn(Cells& matrix, CellBox box) {
    return matrix.submat(box.rows.begin, box.columns.begin, arma::size(box.rows.size(), box.columns.size()));
}

/// A part that is all zeros takes the scale of the others.
float brushValueOf(const Matrix& factor, CellBox part) {
    const float own = cellsIn(factor, part).max();
    if (own > 0) {
        return own;
    }
    return factor.max() > 0 ? factor.max() : 1;
}

void makeEdit(Matrix& matrix, Factor factor, const PlacedEdit& placed, const PartLayout& layout) {
    const FactorEdit& edit = placed.edit;
    const CellBox own = layout.cellsOf(placed.part, factor);
    const auto value = static_cast<float>(edit.value);
    if (edit.isOfCells() && edit.factor == factor) {
        cellsIn(matrix, placed.cells).fill(edit.action == Action::Set ? value : brushValueOf(matrix, own));
    } else if (edit.action == Action::Remove) {
        cellsIn(matrix, own).zeros();
    } else if (edit.action == Action::Scale) {
        cellsIn(matrix, own) *= factor == Factor::Templates ? value : 1 / value;
    } else if (edit.action == Action::Swap) {
        const CellBox other = layout.cellsOf(placed.otherPart, factor);
        const Matrix first = cellsIn(matrix, own);
        cellsIn(matrix, own) = cellsIn(matrix, other);
        cellsIn(matrix, other) = first;
    }
}

std::string describeEdit(const PlacedEdit& placed) {
    const FactorEdit& edit = placed.edit;
    const std::string part = "part " + edit.part;
    const std::string share = join(edit.factor == Factor::Templates ? "the template of " : "the activations of ", part);
    const Index count = placed.cells.rows.size() * placed.cells.columns.size();
    const std::string cells =
        count == 1 ? join(letterOf(edit.factor), "(", placed.cells.rows.end, ", ", placed.cells.columns.end, ")")
                   : join(count, " cells in ", share);
    const std::map<Action, std::string> phrases{
        {Action::Set, join("set ", cells, " to ", formatSignificant(edit.value, 6))},
        {Action::Paint, "paint " + cells},
        {Action::Fix, "fix " + share},
        {Action::Release, "release " + share},
        {Action::Remove, "remove " + part},
        {Action::Scale, join("multiply the template of ", part, " by ", formatSignificant(edit.value),
                             " and divide its activations by as much")},
        {Action::Swap, join("swap ", part, " and part ", edit.otherPart)}};
    return phrases.at(edit.action);
}

} // namespace

PlacedEdits placeEdits(const std::vector<FactorEdit>& edits, const PartLayout& layout) {
    PlacedEdits placed;
    for (const FactorEdit& edit : edits) {
        const std::optional<Index> part = layout.partNamed(edit.part);
        const std::optional<Index> other = edit.action == Action::Swap ? layout.partNamed(edit.otherPart) : part;
        if (!part || !other) {
            continue;
        }
        const CellBox own = layout.cellsOf(*part, edit.factor);
        if (!edit.isOfCells()) {
            placed.push_back({edit, *part, *other, own});
        } else if (edit.cellsOfPart == layout.cellsOfEachPart(edit.factor) && edit.rows.end <= own.rows.size() &&
                   edit.columns.end <= own.columns.size()) {
            placed.push_back({edit,
                              *part,
                              *other,
                              {{own.rows.begin + edit.rows.begin, own.rows.begin + edit.rows.end},
                               {own.columns.begin + edit.columns.begin, own.columns.begin + edit.columns.end}}});
        }
    }
    return placed;
}

Factors edited(const Factors& factors, const PlacedEdits& edits, const PartLayout& layout) {
    const auto editedFactor = [&](Factor factor) {
        Matrix matrix = factorOf(factors, factor);
        for (const PlacedEdit& placed : edits) {
            makeEdit(matrix, factor, placed, layout);
        }
        return share(std::move(matrix));
    };
    return {editedFactor(Factor::Templates), editedFactor(Factor::Activations)};
}

Standings standingsAfter(Standings standings, const PlacedEdits& edits) {
    for (const PlacedEdit& placed : edits) {
        const FactorEdit& edit = placed.edit;
        PartStanding& standing = standings[placed.part];
        if (edit.action == Action::Fix || edit.action == Action::Release) {
            (edit.factor == Factor::Templates ? standing.templateIsFixed : standing.activationsAreFixed) =
                edit.action == Action::Fix;
        } else if (edit.action == Action::Swap) {
            std::swap(standing, standings[placed.otherPart]);
        } else if (edit.action == Action::Remove) {
            standing = {.isRemoved = true};
        } else if (edit.action == Action::Paint || (edit.action == Action::Set && edit.value > 0)) {
            standing.isRemoved = false;
        }
    }
    return standings;
}

Factors withFixedParts(Factors after, const Factors& before, const Standings& standings, const PartLayout& layout) {
    const auto restore = [&](SharedMatrix& changed, Factor factor) {
        const Matrix& former = factorOf(before, factor);
        const auto isFixed = [factor](const PartStanding& standing) { return standing.isFixed(factor); };
        if (changed.get() == &former || std::ranges::none_of(standings, isFixed)) {
            return;
        }
        Matrix matrix = *changed;
        for (Index part = 0; part < standings.size(); ++part) {
            if (isFixed(standings[part])) {
                cellsIn(matrix, layout.cellsOf(part, factor)) = cellsIn(former, layout.cellsOf(part, factor));
            }
        }
        changed = share(std::move(matrix));
    };
    restore(after.templates, Factor::Templates);
    restore(after.activations, Factor::Activations);
    return after;
}

std::string editSymbolAfter(const std::string& symbol) {
    return symbol == startBookmark.symbol ? "E" : "E" + symbol;
}

Caption editCaption(const PlacedEdits& edits, const std::string& afterSymbol) {
    const bool keepsModel = std::ranges::none_of(edits, [](const PlacedEdit& placed) {
        return placed.edit.isOfCells() || placed.edit.action == Action::Remove;
    });
    const std::string others =
        edits.size() > 1 ? join("make ", edits.size(), " changes. With the last you ") : std::string();
    return {editSymbolAfter(afterSymbol), "Your edit", R"(W\text{ and }H ← \text{by hand})",
            join("Here you ", others, describeEdit(edits.back()), ". ",
                 keepsModel ? "The model WH stays as it was."
                            : "Step on to see what the updates make of it. They only multiply, so a zero stays zero."),
            editColour};
}

} // namespace tessera::factors
