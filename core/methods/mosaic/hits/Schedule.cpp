#include "core/methods/mosaic/hits/Schedule.h"

#include "core/base/Random.h"
#include "core/base/Text.h"
#include "core/methods/RuleSteps.h"
#include "core/methods/mosaic/Schedule.h"
#include "core/nmf/Shortlist.h"

namespace tessera::mosaic::hits {
namespace {

/// Only this rule looks at other strokes. Two rounds of it let a change travel 2r frames and no further.
constexpr Index repetitionRounds = 2;
/// It never silences a hit, since a kit may have only one kick.
constexpr float repetitionKeep = 0.85F;
constexpr Index doublingColour = 3;

static_assert(patternRows % 16 == 0, "The kernels take whole vectors, and patterns are not padded.");

Index lastRuledIteration(const Options& options) {
    return lastWithRules({.lastIteration = options.iterations, .settlingIterations = options.settlingIterations});
}

Caption shortlistCaption() {
    return {"Start", "Shortlist", R"(H_{km} ∝ \text{cos}(W_{k}^{1/2}, V_{m}^{1/2})^{16})",
            "Each stroke keeps the hits that are most like it, and those most like what its best hit leaves over. All "
            "other cells of H stay zero.",
            inkColour};
}

Caption doublingCaption(const std::string& input, const std::string& keepFormula) {
    return {"D", "Doubling",
            join(R"(D_{km} = \cases{)", input, "_{km}", keepFormula,
                 R"( & \text{if it is faint, or doubles a larger cell} \\ )", input, R"(_{km} & \text{otherwise}})"),
            join("So that a kick may be layered with a hi-hat but not with another kick, a hit gives way to a stronger "
                 "one of its kind. So does a hit under ",
                 formatFixed(100 * weakestLayer, 0), "% of the strongest."),
            doublingColour};
}

Caption refitCaption(const std::string& input) {
    return {
        "H",
        "Update",
        join("H_{km} ← ", input, R"(_{km}\frac{∑_{n} W_{nk} V_{nm} / (W)", input, R"()_{nm}}{∑_{n} W_{nk}})"),
        "Each cell grows where its hit would fill what the mosaic lacks of the stroke, and shrinks where the mosaic "
        "has too much.",
        0,
        Operation::ActivationUpdate};
}

/// The shortlist with a little chance, which belongs to a place in the target and a place in a file.
Activations startOf(const Job& job) {
    constexpr double leastChance = 0.82;
    const Matching& matching = *job.matching;
    Matrix values = matching.shortlist.values();
    for (const Cue& cue : matching.cues) {
        for (Index place = 0; place < values.n_rows; ++place) {
            const Hit& hit = matching.voices[matching.shortlist.rowOf(place, cue.frame)].hit;
            const std::uint64_t stream =
                scramble(scramble(job.soundOf(hit).recording->fingerprint()) + hit.stroke.sample) +
                matching.firstFrame + cue.frame;
            values(place, cue.frame) *= Random(job.options.seed, stream).between(leastChance, 1);
        }
    }
    return matching.shortlist.withValues(std::move(values));
}

Activations withoutDoubling(const Job& job, const Activations& activations, float keep, Context& context) {
    Matrix values = activations.values();
    context.forEachBlock({0, job.matching->cues.size()}, 16, [&](Range cues) {
        for (Index cue = cues.begin; cue < cues.end; ++cue) {
            const Index frame = job.matching->cues[cue].frame;
            for (Index place = 0; place < values.n_rows; ++place) {
                values(place, frame) *= givesWayTo(job, activations, place, frame) ? keep : 1;
            }
        }
    });
    return activations.withValues(std::move(values));
}

} // namespace

Rules rulesBefore(Index iteration, const Job& job) {
    const Index last = lastRuledIteration(job.options);
    if (iteration == 1 || iteration > last) {
        return {};
    }
    return {{.repetitionFrames = iteration <= 1 + repetitionRounds ? job.options.repetitionFrames : 0,
             .keep = repetitionKeep},
            {.polyphony = job.options.polyphony,
             .keep = static_cast<float>(1 - static_cast<double>(iteration) / last),
             .rankWeights = job.rankWeights}};
}

std::optional<Index> givesWayTo(const Job& job, const Activations& activations, Index place, Index frame) {
    const auto rankAt = [&](Index which) {
        const float weight = job.rankWeights ? (*job.rankWeights)[activations.rowOf(which, frame)] : 1;
        return weight * activations.values()(which, frame);
    };
    const float own = rankAt(place);
    for (Index other = 0; other < activations.places() && own > 0; ++other) {
        const float rival = rankAt(other);
        const bool stronger = rival > own || (rival == own && other < place);
        if (stronger && (own < weakestLayer * rival || likeness(*job.matching, activations.rowOf(place, frame),
                                                                activations.rowOf(other, frame)) > sameKind)) {
            return other;
        }
    }
    return std::nullopt;
}

Steps schedule(const Job& job) {
    const Index voices = job.matching->voices.size();
    const std::string keepFormula = join(" (1 − (ℓ+1) / ", lastRuledIteration(job.options), ")");
    Steps steps{{.iteration = 1,
                 .caption = shortlistCaption(),
                 .apply = [&job](const State& /*nothing*/, Context& /*context*/) { return startOf(job); }}};
    for (Index iteration = 2; iteration <= job.options.iterations; ++iteration) {
        std::string input = "H";
        const auto add = [&](const Caption& caption, const auto& function) {
            steps.push_back({.iteration = iteration, .caption = caption, .apply = ruleOn<Activations>(function)});
            input = caption.symbol;
        };
        const auto addRule = [&](const RuleStep& rule) {
            add(rule.caption, [constraints = rule.constraints](const Activations& state, Context& context) {
                return state.constrained(constraints, context);
            });
        };
        const Rules rules = rulesBefore(iteration, job);
        std::ranges::for_each(separateRules(rules.repetition, voices, join(" · ", formatFixed(repetitionKeep, 2))),
                              addRule);
        if (rules.polyphony.polyphony > 0) {
            add(doublingCaption(input, keepFormula),
                [&job, keep = rules.polyphony.keep](const Activations& state, Context& context) {
                    return withoutDoubling(job, state, keep, context);
                });
        }
        std::ranges::for_each(separateRules(rules.polyphony, voices, keepFormula, input), addRule);
        add(refitCaption(input), [&job, voices](const Activations& state, Context& context) {
            return updateListed(state, columnsOf(*job.matching->templates), Vector(voices, arma::fill::ones),
                                *job.matching->target, context);
        });
    }
    return steps;
}

} // namespace tessera::mosaic::hits
