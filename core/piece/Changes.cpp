#include "core/piece/Changes.h"

#include "core/piece/Sections.h"
#include "core/piece/Splice.h"

namespace tessera {
namespace {

bool isLeftOut(const Edit& edit, Index section) {
    return edit.excluded || edit.excludedFrom.contains(section);
}

/// Whether the new edit of a sound could bring it in where the old one did not, or play it otherwise.
bool offersMore(Edit before, Index sectionBefore, Edit now, Index sectionNow) {
    if (isLeftOut(now, sectionNow) || isLeftOut(before, sectionBefore)) {
        return !isLeftOut(now, sectionNow);
    }
    for (Edit* edit : {&before, &now}) {
        edit->excludedFrom.clear();
        edit->banned.clear();
        edit->mutedParts.clear();
    }
    return before != now;
}

/// One past the last of `before` for a new input. A file that is given twice may have other edits each time, so the
/// second is compared with the second.
Index formerNumberOf(Index number, const std::vector<Input>& now, const std::vector<Input>& before) {
    const auto isSame = [&](const Input& input) {
        return input.path == now[number].path && input.builtIn == now[number].builtIn;
    };
    auto earlierTwins = std::ranges::count_if(std::span(now).first(number), isSame);
    const auto found =
        std::ranges::find_if(before, [&](const Input& input) { return isSame(input) && earlierTwins-- == 0; });
    return static_cast<Index>(found - before.begin());
}

bool sourcesOfferMore(const Recipe& before, Index sectionBefore, const Recipe& now, Index sectionNow,
                      const std::string& role) {
    const std::vector<Input>& inputs = now.inputs.at(role);
    for (Index number = 0; number < inputs.size(); ++number) {
        const Index former = formerNumberOf(number, inputs, before.inputs.at(role));
        if (former == before.inputs.at(role).size()) {
            continue;
        }
        for (const Input* edited : {&inputs[number], &before.inputs.at(role)[former]}) {
            for (const auto& [member, edit] : edited->edits) {
                if (offersMore(before.inheritedEditOf({role, former, member}), sectionBefore,
                               now.inheritedEditOf({role, number, member}), sectionNow)) {
                    return true;
                }
            }
        }
    }
    return false;
}

/// What one recipe says of the kept sounds.
class Verdicts {
public:
    Verdicts(const Recipe& recipe, const std::string& role, const KeptGrains& kept) : piece_(recipe.piece) {
        for (const KeptSound& sound : kept.sounds) {
            const SoundPlace place = sound.placeIn(recipe, role);
            edits_.push_back(place.input < recipe.inputs.at(role).size() ? recipe.inheritedEditOf(place)
                                                                         : Edit{.excluded = true});
        }
    }

    /// Whether a grain may not play at a moment of the piece.
    [[nodiscard]] bool bars(const Grain& grain, double seconds) const {
        const Edit& edit = edits_[grain.sound];
        const Section* section = sectionAt(piece_, seconds);
        // The solver's own grains may end exactly where a ban starts.
        const Interval played{sourceSecondsOf(grain).low + 1e-3, sourceSecondsOf(grain).high - 1e-3};
        return isLeftOut(edit, section == nullptr ? 0 : section->id) ||
               std::ranges::any_of(edit.banned, [played](Interval ban) { return overlap(ban, played); });
    }

private:
    const Piece& piece_;
    std::vector<Edit> edits_;
};

/// The stretches between the section borders of both pieces.
std::vector<Interval> stretchesBetweenBorders(const Piece& one, const Piece& other, double pieceSeconds) {
    std::set<double> borders{0, pieceSeconds};
    for (const Piece* piece : {&one, &other}) {
        for (const Section& section : piece->sections) {
            borders.insert(std::min(section.startSeconds, pieceSeconds));
        }
    }
    std::vector<Interval> stretches;
    for (auto border = borders.begin(); std::next(border) != borders.end(); ++border) {
        stretches.push_back({*border, *std::next(border)});
    }
    return stretches;
}

} // namespace

bool isSettled(const Recipe& recipe, const Method& method) {
    const Piece& piece = recipe.piece;
    if (!piece.arranged) {
        Recipe bare = recipe.withoutMutes();
        bare.piece = {};
        return !piece.kept || bare == piece.kept->solvedFor.withoutMutes();
    }
    if (!method.arranges(recipe.settings) || recipe.inputsOf(sourceRoleOf(method)).empty()) {
        return true;
    }
    return piece.kept && piece.kept->holes.empty() && !hasOtherTarget(recipe, method) &&
           !hasOtherTrim(recipe, method) && outdatedStretchesOf(recipe, method).empty() &&
           barredStretchesOf(recipe, method, *piece.kept).empty();
}

bool playsKeptGrains(const Recipe& recipe, const Method& method) {
    return recipe.piece.kept && method.arranges(recipe.settings);
}

bool hasOtherTarget(const Recipe& recipe, const Method& method) {
    const auto same = [](const Input& one, const Input& other) {
        return one.path == other.path && one.builtIn == other.builtIn;
    };
    const std::string& role = targetRoleOf(method);
    return !std::ranges::equal(recipe.inputsOf(role), recipe.piece.kept->solvedFor.inputsOf(role), same);
}

bool hasOtherTrim(const Recipe& recipe, const Method& method) {
    const SoundPlace target{targetRoleOf(method)};
    return recipe.editOf(target).trim != recipe.piece.kept->solvedFor.editOf(target).trim;
}

std::vector<Interval> outdatedStretchesOf(const Recipe& recipe, const Method& method) {
    const KeptGrains& kept = *recipe.piece.kept;
    const std::vector<Passage> earlier = passagesOf(kept.solvedFor, method, kept.seconds());
    std::vector<Interval> outdated;
    std::map<std::pair<Index, Index>, bool> moreOnOffer;
    for (const Passage& now : passagesOf(recipe, method, kept.seconds())) {
        for (const Passage& before : earlier) {
            if (!overlap(now.seconds, before.seconds)) {
                continue;
            }
            const auto [more, isNew] = moreOnOffer.try_emplace({before.section, now.section});
            if (isNew) {
                more->second =
                    sourcesOfferMore(kept.solvedFor, before.section, recipe, now.section, sourceRoleOf(method));
            }
            if (more->second || now.settings != before.settings) {
                outdated.push_back(now.seconds.commonPart(before.seconds));
            }
        }
    }
    return merged(outdated);
}

std::vector<Interval> barredStretchesOf(const Recipe& recipe, const Method& method, const KeptGrains& kept) {
    const Verdicts before(kept.solvedFor, sourceRoleOf(method), kept);
    const Verdicts now(recipe, sourceRoleOf(method), kept);
    const std::vector<Interval> parts = stretchesBetweenBorders(kept.solvedFor.piece, recipe.piece, kept.seconds());
    std::vector<Interval> barred;
    for (const SharedGrain& each : kept.grains) {
        const Interval own = stretchOf(each->grain);
        for (const Interval& part : parts) {
            if (!each->pinned && overlap(own, part) && now.bars(each->grain, part.low) &&
                !before.bars(each->grain, part.low)) {
                barred.push_back(own.commonPart(part));
            }
        }
    }
    return merged(barred);
}

} // namespace tessera
