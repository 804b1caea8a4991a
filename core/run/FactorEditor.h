#pragma once

#include "core/recipe/Recipe.h"
#include "core/run/Step.h"

namespace tessera {

/// What the user's edits have made of one part.
struct PartStanding {
    bool templateIsFixed = false;
    bool activationsAreFixed = false;
    bool isRemoved = false;

    [[nodiscard]] bool isFixed(Factor factor) const {
        return factor == Factor::Templates ? templateIsFixed : activationsAreFixed;
    }
};

/// A box of cells in W or in H.
struct CellBox {
    Range rows;
    Range columns;
};

/// How the parts lie in the factors. Part k has `lags` columns of W from k · lags on, and row k of H.
struct PartLayout {
    /// No two are alike.
    std::vector<std::string> names;
    Index templateRows = 0;
    Index lags = 1;
    Index activationColumns = 0;

    [[nodiscard]] CellBox cellsOf(Index part, Factor factor) const;
    [[nodiscard]] Index cellsOfEachPart(Factor factor) const;
    [[nodiscard]] Index partAt(Cell cell, Factor factor) const;
    [[nodiscard]] std::optional<Index> partNamed(const std::string& name) const;
};

/// Writes the user's changes of W and H into a recipe, to be made at one position of its run.
struct FactorEditor {
    PartLayout layout;
    /// One for each part, at that position.
    std::vector<PartStanding> standings;
    /// The input whose Edit holds the changes.
    SoundPlace input;
    /// The step that they follow, and the step that will make them.
    Bookmark after;
    Bookmark step;
    /// At the end of a run, the settings that give it more iterations to answer the change.
    Settings runningOn;

    /// Without a value the cells are painted with their part's largest.
    void setCells(Recipe& recipe, Factor factor, CellBox cells, std::optional<double> value) const;
    /// For an action on a whole part. The editor fills in the part's name and the time.
    void changePart(Recipe& recipe, Index part, FactorEdit edit) const;
};

/// A run whose W and H the user can change at any step.
class Editable {
public:
    virtual ~Editable() = default;

    [[nodiscard]] virtual FactorEditor editorAt(Index position) const = 0;
    /// The editor's parts that make up one of MadeOfParts::parts().
    [[nodiscard]] virtual std::vector<Index> partsOfStem(Index stem) const { return {stem}; }
};

} // namespace tessera
