#pragma once

#include "core/methods/factors/Job.h"

// What the user's edits do to the factors.
namespace tessera::factors {

constexpr Index editColour = 5;

/// An edit with its parts and cells found in the factors.
struct PlacedEdit {
    FactorEdit edit;
    Index part = 0;
    Index otherPart = 0;
    /// In the whole of its factor.
    CellBox cells;
};

using PlacedEdits = std::vector<PlacedEdit>;
using Standings = std::vector<PartStanding>;

/// Leaves out the edits of parts and cells that the factors do not have.
PlacedEdits placeEdits(const std::vector<FactorEdit>& edits, const PartLayout& layout);

Factors edited(const Factors& factors, const PlacedEdits& edits, const PartLayout& layout);
Standings standingsAfter(Standings standings, const PlacedEdits& edits);

/// `after`, except that whatever is fixed has its cells from `before`.
Factors withFixedParts(Factors after, const Factors& before, const Standings& standings, const PartLayout& layout);

/// The symbol of the step that makes the edits that follow the step with `symbol`.
std::string editSymbolAfter(const std::string& symbol);
Caption editCaption(const PlacedEdits& edits, const std::string& afterSymbol);

} // namespace tessera::factors
