#include "core/methods/decompose/Start.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/dsp/Resample.h"
#include "core/methods/decompose/Scoring.h"
#include "core/methods/decompose/Templates.h"

#include <numeric>
#include <set>

namespace tessera::decompose {
namespace {

constexpr Index usualComponents = 4;
constexpr Index pitchesWithoutScore = 37;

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

void planWithoutFiles(Plan& plan, const Options& options) {
    const bool hasNotes = !plan.pitches.empty();
    if (!plan.score.hits.empty() || (plan.templates == TemplateStart::Drums && !hasNotes)) {
        plan.drums = std::max(plan.drums, options.components.value_or(Score::drumNames.size()));
    } else if (plan.templates == TemplateStart::Pitched && !hasNotes) {
        plan.pitches.resize(options.components.value_or(pitchesWithoutScore));
        std::iota(plan.pitches.begin(), plan.pitches.end(), options.lowestMidiPitch);
    }
    const Index known = plan.drums + plan.pitches.size();
    plan.names.resize(known > 0 ? known : options.components.value_or(usualComponents));
}

/// Files must cover the numbered drums, or the pitches of a score with no drums. Other parts can do without.
void addPartsWithoutFiles(Plan& plan, const std::string& scoreName) {
    const Index scored = plan.drums + plan.pitches.size();
    Index needed = plan.drums == 0 || plan.templates == TemplateStart::Frames ? scored : 0;
    for (const Score::Hit& hit : plan.score.hits) {
        needed = plan.score.otherDrumNames.contains(hit.drum) ? needed : std::max(needed, hit.drum + 1);
    }
    const Index given = plan.names.size();
    const std::string counts =
        join("The score ", inQuotes(scoreName), " has ", scored, " parts, and there are templates for ", given);
    if (needed > given) {
        throw Error(counts + ". Give one --template for each, from the first drum or the lowest pitch up.");
    }
    if (scored > given) {
        plan.remarks.push_back(counts + ". The others start as they would with no template.");
        plan.names.resize(scored);
    }
}

std::string usualNameOf(const Plan& plan, Index part) {
    if (const std::optional<double> pitch = plan.pitchOf(part)) {
        return noteName(*pitch);
    }
    const std::string drum = part < plan.drums ? plan.score.nameOfDrum(part) : "";
    return drum.empty() ? join(part + 1) : drum;
}

/// A part belongs to its template's input, or else to the target.
PartId identityOf(const Plan& plan, Index part) {
    if (part < plan.inputs.size()) {
        return {{"template", plan.inputs[part]}};
    }
    const std::optional<double> pitch = plan.pitchOf(part);
    return {{"target"}, pitch ? join("pitch ", *pitch) : plan.names[part]};
}

} // namespace

Plan planParts(const LoadedInputs& inputs, const Options& options, const Framing& framing) {
    const std::vector<LoadedFile>& files = inputs.at("template");
    Plan plan{options.templateStart};
    for (const LoadedFile& file : inputs.at("score")) {
        plan.score = scoreToFollow(file, inputs.at("target").front(), options, plan.remarks);
    }
    std::set<double> pitches;
    std::ranges::transform(plan.score.notes, std::inserter(pitches, pitches.end()), &Score::Note::pitch);
    plan.pitches.assign(pitches.begin(), pitches.end());
    plan.drums = plan.score.drumCount();
    if (!files.empty()) {
        plan.templates = plan.templates == TemplateStart::Frames || plan.templates == TemplateStart::Drums
                             ? plan.templates
                             : TemplateStart::Files;
        planFromFiles(plan, files, framing);
        for (const LoadedFile& file : inputs.at("score")) {
            addPartsWithoutFiles(plan, file.name);
        }
    } else {
        if (plan.templates == TemplateStart::Files || plan.templates == TemplateStart::Frames) {
            plan.templates = TemplateStart::Random;
            plan.lags = 8;
            plan.remarks.emplace_back(
                "No --template was given, so the templates start from random numbers and are learned.");
        }
        planWithoutFiles(plan, options);
    }
    for (Index part = 0; part < plan.names.size(); ++part) {
        plan.names[part] = plan.names[part].empty() ? usualNameOf(plan, part) : plan.names[part];
        plan.ids.push_back(identityOf(plan, part));
    }
    plan.lags = options.templateFrames.value_or(plan.lags);
    return plan;
}

Factors startingFactors(const Plan& plan, const LoadedInputs& inputs, const Options& options, const Framing& framing,
                        const Spectrogram& target, Context& context) {
    const Index frames = target.magnitudes->n_cols;
    Matrix activations(plan.names.size(), frames, arma::fill::ones);
    if (plan.followsScore()) {
        activations = scoredActivations(plan, options, framing, frames);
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
