#include "core/methods/decompose/Plan.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/dsp/Resample.h"
#include "core/methods/decompose/Scoring.h"

#include <set>

namespace tessera::decompose {
namespace {

constexpr Index usualComponents = 4;
constexpr Index pitchesWithoutScore = 37;

/// The score's drums, and then each group's pitches from the lowest. Two groups that share a pitch have a part each.
void planFromScore(Plan& plan, bool byGroup) {
    plan.drums = plan.score.drumCount();
    plan.parts.assign(plan.drums, {.group = byGroup ? "drums" : ""});
    std::map<std::string, std::set<double>> pitches;
    for (const Score::Note& note : plan.score.notes) {
        pitches[note.group].insert(note.pitch);
    }
    std::vector<std::string> groups = groupsOf(plan.score);
    std::ranges::stable_sort(groups, {}, [&pitches](const std::string& group) { return *pitches.at(group).begin(); });
    for (const std::string& group : groups) {
        for (const double pitch : pitches.at(group)) {
            plan.parts.push_back({.pitch = pitch, .group = group});
        }
    }
}

std::string folderOf(const LoadedFile& file) {
    const std::string path = file.path.string();
    return Input{path.substr(0, path.size() - file.place.member.size())}.name();
}

/// Gives the files to the parts in their order, and adds parts for those that are left. Returns how many have one.
Index planFromFiles(Plan& plan, const std::vector<LoadedFile>& files, const Framing& framing) {
    Index given = 0;
    for (const LoadedFile& file : files) {
        const auto frames =
            framing.stft.frames(resampledLength(file.kept().size(), file.recording->rateHz(), framing.rateHz));
        const bool byFrame = plan.templates == TemplateStart::Frames;
        const bool beginsInput = &file == files.data() || file.place.input != (&file - 1)->place.input;
        given += byFrame ? frames : static_cast<Index>(beginsInput);
        plan.parts.resize(std::max<Index>(plan.parts.size(), given));
        if (!byFrame) {
            plan.lags = std::max(plan.lags, frames);
            plan.parts[given - 1].name =
                file.place.member.empty() ? std::filesystem::path(file.name).stem().string() : folderOf(file);
            plan.parts[given - 1].input = file.place.input;
        }
    }
    return given;
}

void planWithoutFiles(Plan& plan, const Options& options) {
    const bool hasNotes = !plan.score.notes.empty();
    if (!plan.score.hits.empty() || (plan.templates == TemplateStart::Drums && !hasNotes)) {
        const Index drums = std::max(plan.drums, options.components.value_or(Score::drumNames.size()));
        const PlannedPart drum = plan.parts.empty() ? PlannedPart() : plan.parts.front();
        plan.parts.insert(plan.parts.begin(), drums - plan.drums, drum);
        plan.drums = drums;
    } else if (plan.templates == TemplateStart::Pitched && !hasNotes) {
        for (Index step = 0; step < options.components.value_or(pitchesWithoutScore); ++step) {
            plan.parts.push_back({.pitch = options.lowestMidiPitch + static_cast<double>(step)});
        }
    } else if (!hasNotes) {
        plan.parts.resize(options.components.value_or(usualComponents));
    }
}

/// Files must cover the numbered drums, or the pitches of a score with no drums. Other parts can do without.
void checkFilesCoverScore(Plan& plan, Index scored, Index given, const std::string& scoreName) {
    Index needed = plan.drums == 0 || plan.templates == TemplateStart::Frames ? scored : 0;
    for (const Score::Hit& hit : plan.score.hits) {
        needed = plan.score.otherDrumNames.contains(hit.drum) ? needed : std::max(needed, hit.drum + 1);
    }
    const std::string counts =
        join("The score ", inQuotes(scoreName), " has ", scored, " parts, and there are templates for ", given);
    if (needed > given) {
        throw Error(counts + ". Give one --template for each, from the first drum or the lowest pitch up.");
    }
    if (scored > given) {
        plan.remarks.push_back(counts + ". The others start as they would with no template.");
    }
}

std::string usualNameOf(const Plan& plan, Index part) {
    if (const std::optional<double> pitch = plan.parts[part].pitch) {
        return noteName(*pitch);
    }
    const std::string drum = part < plan.drums ? plan.score.nameOfDrum(part) : "";
    return drum.empty() ? join(part + 1) : drum;
}

/// Müller, "Fundamentals of Music Processing", section 8.3.2.
void addOnsetParts(Plan& plan) {
    if (plan.score.notes.empty() || plan.templates == TemplateStart::Frames) {
        plan.remarks.emplace_back(plan.score.notes.empty()
                                      ? "There is no score of notes, so there are no onset templates."
                                      : "The templates are the frames of files, so there are no onset templates.");
        return;
    }
    std::vector<PlannedPart> parts;
    for (const PlannedPart& part : plan.parts) {
        parts.push_back(part);
        if (part.pitch) {
            parts.push_back({.name = part.name + " onset", .pitch = part.pitch, .group = part.group, .isOnset = true});
        }
    }
    plan.parts = std::move(parts);
}

/// A stem belongs to its template's input, or else to the target.
Stem stemFrom(const PlannedPart& first) {
    if (!first.group.empty()) {
        return {first.group, {{"target"}, "group " + first.group}};
    }
    if (first.input) {
        return {first.name, {{"template", *first.input}}};
    }
    return {first.name, {{"target"}, first.pitch ? join("pitch ", *first.pitch) : first.name}};
}

void planStems(Plan& plan) {
    for (Index number = 0; number < plan.parts.size(); ++number) {
        const PlannedPart& part = plan.parts[number];
        const bool goesOn =
            part.isOnset || (number > 0 && !part.group.empty() && part.group == plan.parts[number - 1].group);
        if (!goesOn) {
            plan.stems.push_back(stemFrom(part));
            plan.stems.back().parts.begin = number;
        }
        plan.stems.back().parts.end = number + 1;
    }
}

} // namespace

std::vector<Index> Plan::partsOfNotes() const {
    std::map<std::pair<std::string, double>, Index> known;
    for (Index part = 0; part < parts.size(); ++part) {
        if (parts[part].pitch) {
            known.try_emplace({parts[part].group, *parts[part].pitch}, part);
        }
    }
    std::vector<Index> found;
    found.reserve(score.notes.size());
    for (const Score::Note& note : score.notes) {
        found.push_back(known.at({note.group, note.pitch}));
    }
    return found;
}

Index Plan::stemOf(Index part) const {
    const auto found = std::ranges::upper_bound(stems, part, {}, [](const Stem& stem) { return stem.parts.end; });
    return static_cast<Index>(found - stems.begin());
}

std::vector<Range> Plan::partsOfStems() const {
    std::vector<Range> ranges(stems.size());
    std::ranges::transform(stems, ranges.begin(), &Stem::parts);
    return ranges;
}

Plan planParts(const LoadedInputs& inputs, const Options& options, const Framing& framing) {
    const std::vector<LoadedFile>& files = inputs.at("template");
    Plan plan{options.templateStart};
    for (const LoadedFile& file : inputs.at("score")) {
        plan.score = scoreToFollow(file, inputs.at("target").front(), options, plan.remarks);
    }
    planFromScore(plan, !plan.score.notes.empty() && !plan.score.notes.front().group.empty());
    if (!files.empty()) {
        plan.templates = plan.templates == TemplateStart::Frames || plan.templates == TemplateStart::Drums
                             ? plan.templates
                             : TemplateStart::Files;
        const Index scored = plan.parts.size();
        const Index given = planFromFiles(plan, files, framing);
        for (const LoadedFile& file : inputs.at("score")) {
            checkFilesCoverScore(plan, scored, given, file.name);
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
    for (Index part = 0; part < plan.parts.size(); ++part) {
        if (plan.parts[part].name.empty()) {
            plan.parts[part].name = usualNameOf(plan, part);
        }
    }
    if (options.hasOnsetTemplates) {
        addOnsetParts(plan);
    }
    planStems(plan);
    plan.lags = options.templateFrames.value_or(plan.lags);
    return plan;
}

} // namespace tessera::decompose
