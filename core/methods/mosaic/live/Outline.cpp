#include "core/methods/mosaic/live/Outline.h"

#include "core/base/Text.h"
#include "core/methods/RuleSteps.h"
#include "core/methods/mosaic/Schedule.h"
#include "core/view/Panel.h"

namespace tessera::mosaic::live {
namespace {

/// The rule keeps its letter, its title and its colour.
Caption lookingBack(const Constraints& rule, std::string equation, std::string sentence) {
    Caption caption = separateRules(rule, 1, "").front().caption;
    caption.equation = std::move(equation);
    caption.sentence = std::move(sentence);
    return caption;
}

std::vector<Caption> rulesThatLookBack(const Constraints& rules) {
    std::vector<Caption> captions;
    if (rules.continuityFrames > 0) {
        captions.push_back(lookingBack({.continuityFrames = rules.continuityFrames},
                                       join("H_{km} ← H_{km} (1 + ", continuationBonus, "c S_{k−1,m−1})"),
                                       "So that the source plays on in its own order, a cell grows if it carries on "
                                       "one that sounded in the last frame. S is that cell's share of the loudest."));
    }
    if (rules.repetitionFrames > 0) {
        captions.push_back(lookingBack({.repetitionFrames = rules.repetitionFrames},
                                       join(R"(H_{km} ← \cases{)", restingShare,
                                            R"( H_{km} & \text{if }k\text{ rests} \\ H_{km} & \text{otherwise}})"),
                                       join("So that no sound stutters, a source frame rests for ",
                                            formatCount(static_cast<double>(rules.repetitionFrames), "frame"),
                                            " after it has sounded.")));
    }
    return captions;
}

} // namespace

Steps outlineOf(const grains::Options& options, const Constraints& rules) {
    const auto noRule = [](const Constraints& /*rules*/) { return Rule(); };
    Steps steps = schedule(
        options.schedule,
        {.startCaption =
             {"Start", "Shortlist",
              R"(H_{km} ∝ (\text{cos}(W_{k}, V_{m}) + \frac{1}{c}\sum_{i=1}^{c}\text{cos}(W_{k−i}, V_{m−i}))^{8})",
              "As each frame arrives, it lists the source frames at hand that are most like it and its past. "
              "It goes through all the steps before the next one is heard.",
              inkColour},
         .rules = {.polyphony = rules.polyphony},
         .rows = options.search.shortlistFrames,
         .constraining = noRule,
         .updatingAfter = noRule});
    if (steps.size() > 1) {
        auto place = steps.begin();
        for (const Caption& caption : rulesThatLookBack(rules)) {
            place = steps.insert(place + 1, {.iteration = steps[1].iteration, .caption = caption});
        }
    }
    return steps;
}

} // namespace tessera::mosaic::live
