#include "core/methods/decompose/Start.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/dsp/Resample.h"
#include "core/methods/decompose/Templates.h"

#include <set>

namespace tessera::decompose {
namespace {

constexpr Index usualComponents = 4;
constexpr Index pitchesWithoutScore = 37;
constexpr double gateMarginSeconds = 0.025;

const Score* scoreIn(const LoadedInputs& inputs) {
    return inputs.at("score").empty() ? nullptr : inputs.at("score").front().score.get();
}

std::filesystem::path folderOf(const LoadedFile& file) {
    const std::string path = file.path.string();
    return Input{path.substr(0, path.size() - file.place.member.size())}.name();
}

void planFromFiles(Plan& plan, const std::vector<LoadedFile>& files, const Framing& framing) {
    for (const LoadedFile& file : files) {
        const auto frames =
            framing.stft.frames(resampledLength(file.kept().size(), file.recording->rateHz(), framing.rateHz));
        if (plan.templates == TemplateStart::Frames) {
            plan.names.resize(plan.names.size() + frames);
            continue;
        }
        plan.lags = std::max(plan.lags, frames);
        if (&file == files.data() || file.place.input != (&file - 1)->place.input) {
            plan.names.push_back(file.place.member.empty() ? std::filesystem::path(file.name).stem() : folderOf(file));
            plan.inputs.push_back(file.place.input);
        }
    }
}

void planWithoutFiles(Plan& plan, const Options& options, const Score* score) {
    Index count = usualComponents;
    if (plan.templates == TemplateStart::Drums || plan.followsHits) {
        count = Score::drumNames.size();
    } else if (plan.templates == TemplateStart::Pitched) {
        count = pitchesWithoutScore;
    }
    count = options.components.value_or(count);
    if (plan.followsHits) {
        count = std::max(count, std::ranges::max(score->hits, {}, &Score::Hit::drum).drum + 1);
    }
    for (Index part = 0; part < count && plan.templates == TemplateStart::Pitched && !plan.followsNotes; ++part) {
        plan.pitches.push_back(options.lowestMidiPitch + static_cast<double>(part));
    }
    plan.names.resize(plan.pitches.empty() ? count : plan.pitches.size());
    for (Index part = 0; part < plan.names.size(); ++part) {
        if (!plan.pitches.empty()) {
            plan.names[part] = noteName(plan.pitches[part]);
        } else if ((plan.templates == TemplateStart::Drums || plan.followsHits) && part < Score::drumNames.size()) {
            plan.names[part] = Score::drumNames.at(part);
        }
    }
}

/// A part belongs to its template's input, or else to the target.
PartId identityOf(const Plan& plan, Index part) {
    if (!plan.inputs.empty()) {
        return {{"template", plan.inputs[part]}};
    }
    return {{"target"}, part < plan.pitches.size() ? join("pitch ", plan.pitches[part]) : plan.names[part]};
}

Matrix scoredActivations(const Plan& plan, const Score& score, const Options& options, const Framing& framing,
                         Index frames) {
    const Grid time = framing.timeGrid();
    Matrix activations(plan.names.size(), frames);
    if (plan.followsNotes) {
        for (const Score::Note& note : score.notes) {
            const Range gate = time.cellsIn(
                {note.onsetSeconds - gateMarginSeconds, note.onsetSeconds + note.seconds + gateMarginSeconds}, frames);
            const auto row =
                static_cast<Index>(std::ranges::lower_bound(plan.pitches, note.pitch) - plan.pitches.begin());
            for (Index frame = gate.begin; frame < gate.end; ++frame) {
                activations(row, frame) = 1;
            }
        }
        return activations;
    }
    // A hit first shows in the frame whose window it enters.
    const double leadSeconds = 0.25 * static_cast<double>(framing.stft.windowSamples()) / framing.rateHz;
    for (const Score::Hit& hit : score.hits) {
        if (const double frame = std::max(0.0, std::floor(time.indexAt(hit.onsetSeconds - leadSeconds)));
            frame < static_cast<double>(frames)) {
            activations(hit.drum, static_cast<Index>(frame)) = 1;
        }
    }
    activations = nema(activations, options.decayPerFrame);
    // A part that the score never names takes whatever is left.
    activations.each_col() += arma::conv_to<Vector>::from(arma::max(activations, 1) == 0) * 0.01F;
    return activations;
}

} // namespace

Plan planParts(const LoadedInputs& inputs, const Options& options, const Framing& framing) {
    const std::vector<LoadedFile>& files = inputs.at("template");
    const Score* score = scoreIn(inputs);
    Plan plan{options.templateStart};
    plan.followsHits =
        score != nullptr && !score->hits.empty() && (score->notes.empty() || plan.templates == TemplateStart::Drums);
    plan.followsNotes = score != nullptr && !plan.followsHits;
    if (plan.followsNotes) {
        std::set<double> pitches;
        std::ranges::transform(score->notes, std::inserter(pitches, pitches.end()), &Score::Note::pitch);
        plan.pitches.assign(pitches.begin(), pitches.end());
    }
    if (!files.empty()) {
        plan.templates = plan.templates == TemplateStart::Frames || plan.templates == TemplateStart::Drums
                             ? plan.templates
                             : TemplateStart::Files;
        planFromFiles(plan, files, framing);
    } else {
        if (plan.templates == TemplateStart::Files || plan.templates == TemplateStart::Frames) {
            plan.templates = TemplateStart::Random;
            plan.lags = 8;
            plan.remarks.emplace_back(
                "No --template was given, so the templates start from random numbers and are learned.");
        }
        planWithoutFiles(plan, options, score);
    }
    const Index scored =
        plan.followsHits ? std::ranges::max(score->hits, {}, &Score::Hit::drum).drum + 1 : plan.pitches.size();
    if (scored > plan.names.size()) {
        throw Error(join("The score ", inQuotes(inputs.at("score").front().name), " has ", scored,
                         " parts, and there are templates for ", plan.names.size(),
                         ". Give one --template for each, from the first drum or the lowest pitch up."));
    }
    for (Index part = 0; part < plan.names.size(); ++part) {
        plan.names[part] = plan.names[part].empty() ? join(part + 1) : plan.names[part];
        plan.ids.push_back(identityOf(plan, part));
    }
    plan.lags = options.templateFrames.value_or(plan.lags);
    return plan;
}

Factors startingFactors(const Plan& plan, const LoadedInputs& inputs, const Options& options, const Framing& framing,
                        const Spectrogram& target, Context& context) {
    const Index frames = target.magnitudes->n_cols;
    Matrix activations(plan.names.size(), frames, arma::fill::ones);
    if (const Score* score = scoreIn(inputs)) {
        activations = scoredActivations(plan, *score, options, framing, frames);
    } else if (options.startsFromRandomActivations) {
        activations = randomMatrix(plan.names.size(), {0, frames}, options.seed, context);
    }
    const SharedMatrix templates = share(startingTemplates(plan, inputs.at("template"), options, framing, context));
    activations *= static_cast<float>(target.sum / std::max(sumOf(activations), 1.0));
    return {withUnitTemplates({templates, share(activations)}, {plan.lags}).templates, share(activations)};
}

Matrix nema(Matrix values, double lambda) {
    const auto kept = static_cast<float>(lambda);
    for (Index column = 1; column < values.n_cols; ++column) {
        values.col(column) =
            arma::max(values.col(column), kept * values.col(column - 1) + (1 - kept) * values.col(column));
    }
    return values;
}

} // namespace tessera::decompose
