#pragma once

#include "core/piece/KeptGrains.h"

// A piece's sections and its curve: what they say of each moment, and the edits to them.
namespace tessera {

/// Null when there is none.
const Section* sectionWithId(const Piece& piece, Index id);
const Section* sectionAt(const Piece& piece, double seconds);
Interval secondsOfSection(const Piece& piece, const Section& section, double pieceSeconds);

/// What a section starts from, with its own settings over that. Without a section, the recipe's.
Settings settingsOf(const Recipe& recipe, const Section* section, const Method& method);

const Parameter& curveParameterOf(const Method& method);
/// It takes the place of a point at the same time.
std::vector<CurvePoint> withPoint(std::vector<CurvePoint> curve, CurvePoint point);
/// The curve must have a point.
double curveAt(const std::vector<CurvePoint>& curve, double seconds);

/// A stretch that one run of the solver can make.
struct Passage {
    Interval seconds;
    /// 0 in a piece that has no sections.
    Index section = 0;
    Settings settings;
};

/// The whole piece, from its start to its end. The curve is followed in steps.
std::vector<Passage> passagesOf(const Recipe& recipe, const Method& method, double pieceSeconds);

/// The locked sections, each with the margin within which a change to `grains` would still be heard in it.
std::vector<Interval> lockedStretchesOf(const Piece& piece, const std::vector<SharedGrain>& grains,
                                        double pieceSeconds);

constexpr double shortestSectionSeconds = 0.25;

/// Starts a section at `seconds`, as a copy of the one that was there, and returns the id of the section that starts
/// there now. Within a locked section, or too close to a border, nothing is split.
Index splitSection(Recipe& recipe, double seconds, double pieceSeconds);
/// Gives a section's time to the one before it, or for the first to the one after. Neither may be locked.
void removeSection(Recipe& recipe, Index id);
[[nodiscard]] bool canRemoveSection(const Piece& piece, Index id);
/// Leaves the recipe as if it had never been kept or arranged.
void removePiece(Recipe& recipe);
/// Moves the border at a section's start as far as its neighbours allow, and not at all beside a locked one.
void moveSectionStart(Piece& piece, Index id, double seconds, double pieceSeconds);

} // namespace tessera
