#include "core/piece/Sections.h"

#include "core/arrangement/Filter.h"
#include "core/base/Text.h"
#include "core/piece/Splice.h"

namespace tessera {
namespace {

/// The solver takes one value of a setting at a time, so a curve becomes steps of this length and height.
constexpr double curveStepSeconds = 2;
constexpr double curveSteps = 20;

Index indexOfSection(const Piece& piece, Index id) {
    return static_cast<Index>(std::ranges::find(piece.sections, id, &Section::id) - piece.sections.begin());
}

/// The neighbour that takes a removed section's time.
Index heirOf(Index section) {
    return section == 0 ? 1 : section - 1;
}

void addAlongCurve(std::vector<Passage>& passages, Passage passage, const std::vector<CurvePoint>& curve,
                   const Parameter& drawn) {
    const Interval whole = passage.seconds;
    const double stepValue = drawn.range.length() / curveSteps;
    passage.seconds.high = whole.low;
    while (passage.seconds.high < whole.high) {
        const double start = passage.seconds.high;
        const double step = std::floor(start / curveStepSeconds + 0.25);
        const double end = (step + 1) * curveStepSeconds;
        passage.seconds = {start, end + curveStepSeconds / 4 < whole.high ? end : whole.high};
        const double value = std::round(curveAt(curve, (step + 0.5) * curveStepSeconds) / stepValue) / (1 / stepValue);
        passage.settings.values[drawn.key] = std::clamp(value, drawn.range.low, drawn.range.high);
        if (start > whole.low && passages.back().settings == passage.settings) {
            passages.back().seconds.high = passage.seconds.high;
        } else {
            passages.push_back(passage);
        }
    }
}

/// How far from a cut in a grain a sample may change.
double reachOfCutIn(const Grain& grain) {
    // A new corner rounds the slope that it lies on differently.
    double slopeSeconds = 0;
    for (Index point = 1; point < grain.envelope.size(); ++point) {
        if (grain.envelope[point].gain != grain.envelope[point - 1].gain) {
            slopeSeconds =
                std::max<double>(slopeSeconds, grain.envelope[point].seconds - grain.envelope[point - 1].seconds);
        }
    }
    // A filter spreads a change over one window to each side, and a window is rounded up by a sixteenth at most.
    const bool rings = grain.filter && !grain.filter->bandSteps.empty();
    return slopeSeconds + (rings ? grain.filter->layout.windowSeconds * 17 / 16 : 0);
}

template <typename Change>
void changeAllEdits(Recipe& recipe, const Change& change) {
    for (auto& [role, inputs] : recipe.inputs) {
        for (Input& input : inputs) {
            for (auto& [member, edit] : input.edits) {
                change(edit);
            }
            std::erase_if(input.edits, [](const auto& entry) { return entry.second == Edit(); });
        }
    }
}

} // namespace

const Section* sectionWithId(const Piece& piece, Index id) {
    const Index index = indexOfSection(piece, id);
    return index < piece.sections.size() ? &piece.sections[index] : nullptr;
}

const Section* sectionAt(const Piece& piece, double seconds) {
    const auto next = std::ranges::upper_bound(piece.sections, std::max(seconds, 0.0), {}, &Section::startSeconds);
    return next == piece.sections.begin() ? nullptr : &*std::prev(next);
}

Interval secondsOfSection(const Piece& piece, const Section& section, double pieceSeconds) {
    const Index next = indexOfSection(piece, section.id) + 1;
    return {std::min(section.startSeconds, pieceSeconds),
            std::min(next < piece.sections.size() ? piece.sections[next].startSeconds : pieceSeconds, pieceSeconds)};
}

Settings settingsOf(const Recipe& recipe, const Section* section, const Method& method) {
    if (section == nullptr) {
        return recipe.settings;
    }
    Settings settings = (section->preset.empty() ? recipe.settings : method.recipe(section->preset).settings)
                            .overriddenBy(section->settings);
    for (const std::string& key : method.arranging.value().sharedKeys) {
        settings.values[key] = recipe.settings.values.at(key);
    }
    return settings;
}

const Parameter& curveParameterOf(const Method& method) {
    return *std::ranges::find(method.parameters, method.arranging.value().curveKey, &Parameter::key);
}

std::vector<CurvePoint> withPoint(std::vector<CurvePoint> curve, CurvePoint point) {
    std::erase_if(curve, [point](CurvePoint other) { return other.seconds == point.seconds; });
    curve.insert(std::ranges::upper_bound(curve, point.seconds, {}, &CurvePoint::seconds), point);
    return curve;
}

double curveAt(const std::vector<CurvePoint>& curve, double seconds) {
    const auto next = std::ranges::upper_bound(curve, seconds, {}, &CurvePoint::seconds);
    if (next == curve.begin() || next == curve.end()) {
        return next == curve.end() ? curve.back().value : curve.front().value;
    }
    const CurvePoint& before = *std::prev(next);
    return std::lerp(before.value, next->value, (seconds - before.seconds) / (next->seconds - before.seconds));
}

std::vector<Passage> passagesOf(const Recipe& recipe, const Method& method, double pieceSeconds) {
    const Piece& piece = recipe.piece;
    const Parameter& drawn = curveParameterOf(method);
    std::vector<Passage> passages;
    for (const Section& section : piece.sections.empty() ? std::vector<Section>(1) : piece.sections) {
        const Passage passage{secondsOfSection(piece, section, pieceSeconds), section.id,
                              settingsOf(recipe, &section, method)};
        if (!piece.curve.empty() && !section.settings.values.contains(drawn.key)) {
            addAlongCurve(passages, passage, piece.curve, drawn);
        } else if (passage.seconds.length() > 0) {
            passages.push_back(passage);
        }
    }
    return passages;
}

std::vector<Interval> lockedStretchesOf(const Piece& piece, const std::vector<SharedGrain>& grains,
                                        double pieceSeconds) {
    if (std::ranges::none_of(piece.sections, &Section::locked)) {
        return {};
    }
    double reachSeconds = 0;
    for (const SharedGrain& each : grains) {
        reachSeconds = std::max(reachSeconds, reachOfCutIn(each->grain));
    }
    const double marginSeconds = reachSeconds + joinSeconds / 8;
    std::vector<Interval> locked;
    for (const Section& section : piece.sections) {
        if (section.locked) {
            const Interval own = secondsOfSection(piece, section, pieceSeconds);
            locked.push_back({own.low - marginSeconds, own.high + marginSeconds + joinSeconds});
        }
    }
    return locked;
}

Index splitSection(Recipe& recipe, double seconds, double pieceSeconds) {
    Piece& piece = recipe.piece;
    if (piece.sections.empty()) {
        piece.sections.push_back({.id = 1, .name = "Section 1"});
    }
    Section section = *sectionAt(piece, seconds);
    const Interval own = secondsOfSection(piece, section, pieceSeconds);
    if (own.high - seconds < shortestSectionSeconds) {
        return sectionAt(piece, own.high)->id;
    }
    if (section.locked || seconds - own.low < shortestSectionSeconds) {
        return section.id;
    }
    const Index parent = std::exchange(section.id, std::ranges::max(piece.sections, {}, &Section::id).id + 1);
    section.startSeconds = seconds;
    section.name = join("Section ", section.id);
    piece.sections.insert(std::next(std::ranges::find(piece.sections, parent, &Section::id)), section);
    changeAllEdits(recipe, [&](Edit& edit) {
        if (edit.excludedFrom.contains(parent)) {
            edit.excludedFrom.insert(section.id);
        }
    });
    return section.id;
}

bool canRemoveSection(const Piece& piece, Index id) {
    const Index index = indexOfSection(piece, id);
    return index < piece.sections.size() && !piece.sections[index].locked &&
           (piece.sections.size() == 1 || !piece.sections[heirOf(index)].locked);
}

void removeSection(Recipe& recipe, Index id) {
    std::vector<Section>& sections = recipe.piece.sections;
    if (canRemoveSection(recipe.piece, id)) {
        sections.erase(std::ranges::find(sections, id, &Section::id));
        if (!sections.empty()) {
            sections.front().startSeconds = 0;
        }
        changeAllEdits(recipe, [id](Edit& edit) { edit.excludedFrom.erase(id); });
    }
}

void removePiece(Recipe& recipe) {
    recipe.piece = {};
    changeAllEdits(recipe, [](Edit& edit) { edit.excludedFrom.clear(); });
}

void moveSectionStart(Piece& piece, Index id, double seconds, double pieceSeconds) {
    const Index index = indexOfSection(piece, id);
    if (index == 0 || index >= piece.sections.size() || piece.sections[index].locked ||
        piece.sections[index - 1].locked) {
        return;
    }
    const double earliest = piece.sections[index - 1].startSeconds + shortestSectionSeconds;
    const double latest = secondsOfSection(piece, piece.sections[index], pieceSeconds).high - shortestSectionSeconds;
    if (earliest <= latest) {
        piece.sections[index].startSeconds = std::clamp(seconds, earliest, latest);
    }
}

} // namespace tessera
