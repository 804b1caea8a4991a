#include "ui/handout/Making.h"

#include "core/base/Error.h"
#include "core/base/Memory.h"
#include "core/base/Sound.h"
#include "core/run/InspectedView.h"
#include "core/storage/export/Clip.h"
#include "ui/export/FigureContent.h"
#include "ui/handout/StepChoice.h"

#include "core/compare/Shown.h"
#include "core/run/Unplayed.h"
#include <algorithm>
#include <sstream>

namespace tessera::ui {
namespace {

/// Where the last stage has finished `iteration`, if it has one of that number.
std::optional<Index> endOfIteration(const Steps& steps, double iteration) {
    for (Index position = steps.size(); position-- > 0 && steps[position].stage == steps.back().stage;) {
        if (static_cast<double>(steps[position].iteration) == iteration) {
            return position;
        }
    }
    return std::nullopt;
}

std::string noteOnControls(const std::vector<std::string>& keys, const Method& method) {
    std::string labels;
    for (const Parameter& parameter : method.parameters) {
        if (std::ranges::count(keys, parameter.key) > 0) {
            labels += (labels.empty() ? "" : ", ") + parameter.label;
        }
    }
    return labels.empty() ? "" : join("In Tessera itself, this page also has controls for: ", labels, ".");
}

/// Adds the steps and the sounds of one run to a page.
class RunRecorder {
public:
    RunRecorder(const Project& project, const Method& method, const FigurePainter& paint, Handout& handout)
        : project_(project), viewOptions_(method.viewSettings(project.view.options)), paint_(paint), handout_(handout),
          page_(handout.pages.back()) {}

    void addStep(const Snapshot& snapshot) {
        const Caption& caption = snapshot.step().caption;
        Handout::Step step{.place = describePosition(snapshot.run().steps(), snapshot.position()),
                           .title = caption.title,
                           .equationHtml = equationToHtml(caption.equation, handout_),
                           .sentence = caption.sentence};
        snapshot.measureUpToHere();
        View view = snapshot.view(viewOptions_);
        const auto* factors = snapshot.run().facet<Factorisation>();
        if (const auto inspection = factors != nullptr && project_.view.pick
                                        ? factors->inspect(snapshot, *project_.view.pick)
                                        : std::nullopt) {
            view = inspectedView(std::move(view), *inspection, project_.view.pick.value());
            step.working = inspection->working;
            step.working.insert(step.working.begin(), inspection->title);
        }
        illustrate(step,
                   {presented(std::move(view), project_.view), project_.view.zoom, project_.view.logarithmicFrequency},
                   paint_, handout_);
        page_.steps.push_back(std::move(step));
    }

    /// The tracks that are the same at every step, such as the target.
    void addInputs(const Snapshot& snapshot) {
        for (const Track& track : snapshot.run().as<Audible>().tracks()) {
            if (!changesByStep(track)) {
                const Sound sound = withoutUnplayed(snapshot, track, project_.recipe);
                addClip({.label = track.label, .link = track.link}, sound, clipGain(sound), snapshot);
            }
        }
    }

    /// The other tracks, at the step that was added last.
    void addResults(const Snapshot& snapshot) {
        std::string place = page_.steps.back().place;
        place.replace(0, 1, lowerCase(place.substr(0, 1)));
        for (const Track& track : snapshot.run().as<Audible>().tracks()) {
            if (changesByStep(track)) {
                const SharedSound sound = track.isResult ? snapshot.mix(project_.recipe) : snapshot.sound(track);
                addClip({0, join(track.label, ", ", place), track.link, page_.steps.size() - 1}, *sound,
                        clipGain(*sound), snapshot);
            }
        }
    }

    /// Each part that is heard, alone at the page's own step, with the level that it has in the result.
    void addParts(const Snapshot& snapshot) {
        constexpr Index mostParts = 12;
        const auto* whole = snapshot.run().facet<MadeOfParts>();
        const std::vector<Part> parts = whole == nullptr ? std::vector<Part>() : whole->parts();
        if (parts.size() < 2 || parts.size() > mostParts) {
            return;
        }
        const float gain = clipGain(*snapshot.result());
        const std::string link = snapshot.run().as<Audible>().resultTrack().link;
        for (Index part = 0; part < parts.size(); ++part) {
            if (project_.recipe.mutes(parts[part].id)) {
                continue;
            }
            if (const Sound sound = whole->renderParts(snapshot, {part}); peakOf(sound.samples) > 0) {
                addClip({0, "Part " + parts[part].name, link, page_.openingStep}, sound, gain, snapshot);
            }
        }
    }

private:
    static bool changesByStep(const Track& track) {
        return track.isResult || track.followsPosition || track.rivalsResult;
    }

    /// Leaves out a sound that the page has already, such as the sum of all parts, which is the target.
    void addClip(Handout::Clip clip, const Sound& sound, float gain, const Snapshot& snapshot) {
        clip.medium = handout_.store({"audio/mpeg", encodeClip(sound, gain, snapshot.context())});
        if (sound.seconds() > mostClipSeconds) {
            clip.label += join(" (first ", mostClipSeconds, " s)");
        }
        if (std::ranges::count(page_.clips, clip.medium, &Handout::Clip::medium) == 0) {
            page_.clips.push_back(std::move(clip));
        }
    }

    const Project& project_;
    Settings viewOptions_;
    const FigurePainter& paint_;
    Handout& handout_;
    Handout::Page& page_;
};

class HandoutMaker {
public:
    HandoutMaker(const Lesson& lesson, const HandoutOptions& options, const Catalogue& catalogue,
                 const FigurePainter& paint, Context& context)
        : lesson_(lesson), options_(options), catalogue_(catalogue), paint_(paint), context_(context),
          loader_(catalogue), handout_{lesson.title},
          unheard_(options.heardIterations.begin(), options.heardIterations.end()) {}

    void addPage(const Lesson::Page& page) {
        addWords(page);
        Project project = page.project;
        reporting(0, [&] {
            project.recipe = loader_.settle(project.recipe, context_);
            // The run of the page before is alive until this one is made, so that they share their analyses.
            prepared_ = prepareShown(loader_, catalogue_, project, context_);
        });
        warnings_.insert(prepared_.warnings.begin(), prepared_.warnings.end());
        adoptNumberedMutes(project, *prepared_.run);
        const Method& method = catalogue_.method(project.recipe.method);
        handout_.pages.back().notes = {captionFor(method, project.recipe, *prepared_.run, std::nullopt),
                                       noteOnControls(page.controls, method)};
        addRun(project, method);
    }

    MadeHandout finish() {
        for (const double iteration : unheard_) {
            warnings_.insert(join("The handout has no sound at iteration ", iteration,
                                  ", since none of its runs has both a sound and that iteration."));
        }
        return {std::move(handout_), {warnings_.begin(), warnings_.end()}};
    }

private:
    void addWords(const Lesson::Page& page) {
        const auto htmlOf = [this](const std::string& markdown) { return wordsToHtml(markdown, lesson_, handout_); };
        Handout::Page made{.title = page.title,
                           .textHtml = htmlOf(page.text),
                           .questionHtml = htmlOf(page.question),
                           .answer = page.answer};
        std::ranges::transform(page.choices, std::back_inserter(made.choicesHtml), htmlOf);
        handout_.pages.push_back(std::move(made));
    }

    std::set<Index> heardPositions(const Run& run, Index own) {
        if (run.facet<Audible>() == nullptr) {
            return {};
        }
        std::set<Index> positions{own};
        // A comparison has several results at each step, and those at one step are enough to choose from.
        if (options_.heardIterations.empty() && run.facet<Comparing>() == nullptr) {
            positions.insert({0, run.lastPosition()});
        }
        for (const double iteration : options_.heardIterations) {
            if (const auto position = endOfIteration(run.steps(), iteration)) {
                positions.insert(*position);
                unheard_.erase(iteration);
            }
        }
        return positions;
    }

    void addRun(const Project& project, const Method& method) {
        const Run& run = *prepared_.run;
        const Index own = positionOf(run.steps(), project.position);
        const std::set<Index> heard = heardPositions(run, own);
        const std::set<Index> shown = choosePositions(run.steps(), own, heard, options_.steps);
        Handout::Page& page = handout_.pages.back();
        page.openingStep = static_cast<Index>(std::distance(shown.begin(), shown.find(own)));
        Session session(prepared_.run, std::min(5e8, availableBytes() / 8));
        RunRecorder recorder(project, method, paint_, handout_);
        if (!heard.empty()) {
            reporting(0, [&] { recorder.addInputs(session.at(0, context_)); });
        }
        for (const Index position : shown) {
            reporting(static_cast<double>(page.steps.size()) / static_cast<double>(shown.size()), [&] {
                const Snapshot snapshot = session.at(position, context_);
                recorder.addStep(snapshot);
                if (heard.contains(position)) {
                    recorder.addResults(snapshot);
                }
            });
        }
        if (!heard.empty()) {
            reporting(1, [&] { recorder.addParts(session.at(own, context_)); });
        }
    }

    void reporting(double shareOfPage, const std::function<void()>& work) {
        context_.throwIfCancelled();
        const double pagesDone = static_cast<double>(handout_.pages.size() - 1) + shareOfPage;
        const Progress progress{"Making the handout", pagesDone / static_cast<double>(lesson_.pages.size())};
        context_.reportingAs(progress, [&] {
            // Painting reports nothing by itself.
            context_.report(progress.activity, 0, 1);
            work();
        });
    }

    const Lesson& lesson_;
    const HandoutOptions& options_;
    const Catalogue& catalogue_;
    const FigurePainter& paint_;
    Context& context_;
    Loader loader_;
    Prepared prepared_;
    Handout handout_;
    std::set<double> unheard_;
    std::set<std::string> warnings_;
};

} // namespace

std::vector<double> parseHeardIterations(const std::string& list, const std::string& what) {
    std::string spaced = list;
    std::ranges::replace(spaced, ',', ' ');
    std::istringstream words(spaced);
    std::vector<double> iterations;
    for (std::string word; words >> word;) {
        const double number = parseNumber(word).value_or(-1);
        if (number < 0 || number > 1e6 || number != std::floor(number) ||
            iterations.size() == HandoutOptions::mostSteps) {
            throw UsageError(join(what, " cannot be ", inQuotes(list), ". Give up to ", HandoutOptions::mostSteps,
                                  " whole numbers of iterations, such as 1,5,20."));
        }
        iterations.push_back(number);
    }
    return iterations;
}

Lesson lessonOfOnePage(Project project, std::string title) {
    return {std::move(title), {{.project = std::move(project)}}};
}

MadeHandout makeHandout(const Lesson& lesson, const HandoutOptions& options, const Catalogue& catalogue,
                        const FigurePainter& paint, Context& context) {
    HandoutMaker maker(lesson, options, catalogue, paint, context);
    for (Index page = 0; page < lesson.pages.size(); ++page) {
        try {
            maker.addPage(lesson.pages[page]);
        } catch (const Cancelled&) {
            throw;
        } catch (const Error& failure) {
            if (lesson.pages.size() == 1) {
                throw;
            }
            throw Error(join("Page ", page + 1, " of the lesson: ", failure.what()));
        }
    }
    return maker.finish();
}

} // namespace tessera::ui
