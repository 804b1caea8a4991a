#include "app/cli/Render.h"

#include "app/cli/Window.h"
#include "core/io/Results.h"
#include "core/io/SoundOutput.h"

namespace tessera::cli {
namespace {

/// Draws the figure and the animation. Both walk the run once from its start, so they need no history.
class Illustrator {
public:
    Illustrator(const Outputs& outputs, const Project& project, const Method& method)
        : outputs_(outputs), project_(project), method_(method), options_(method.viewSettings(project.view.options)) {}

    [[nodiscard]] ui::Figure figureAt(const Snapshot& snapshot, const ui::FigureChoice& choice) const {
        ui::Figure figure = outputs_.figure;
        figure.styled.view = ui::chosenView(snapshot, options_, choice);
        figure.styled.zoom = project_.view.zoom;
        figure.styled.logarithmicFrequency = project_.view.logarithmicFrequency;
        if (outputs_.captioned) {
            const auto position = choice.iterations.empty() ? std::optional(snapshot.position()) : std::nullopt;
            figure.caption = ui::captionFor(method_, project_.recipe, snapshot.run(), position);
        }
        return figure;
    }

    void animate(const Snapshot& last, const std::filesystem::path& path) const {
        ui::Animation animation(last.run().steps(), last.position());
        for (const Index position : animation.positions()) {
            animation.addFrame(figureAt(last.other(position), {outputs_.choice.panel}).image(ui::Animation::dpi));
        }
        animation.save(path);
    }

private:
    const Outputs& outputs_;
    const Project& project_;
    const Method& method_;
    Settings options_;
    OffscreenApplication application_;
};

void drawFigures(const Outputs& outputs, const Project& project, const Method& method, const Snapshot& snapshot) {
    const auto& paths = outputs.paths;
    if (!paths.contains("figure") && !paths.contains("animation")) {
        return;
    }
    const Illustrator illustrator(outputs, project, method);
    if (paths.contains("animation")) {
        illustrator.animate(snapshot, paths.at("animation"));
    }
    if (paths.contains("figure")) {
        ui::prepareFigureFile(illustrator.figureAt(snapshot, outputs.choice), paths.at("figure"))();
    }
}

} // namespace

Prepared prepare(const Project& project, const Outputs& outputs, const Catalogue& catalogue, Terminal& terminal) {
    Loader loader(catalogue);
    const Prepared loaded = loader.load(project.recipe, terminal.context());
    outputs.requireApartFrom(loaded);
    Prepared prepared = loader.prepare(loaded, terminal.context());
    outputs.requireApartFrom(prepared);
    for (const auto& sentences : {prepared.warnings, describeChanges(project.fingerprints, prepared.fingerprints)}) {
        for (const std::string& sentence : sentences) {
            terminal.warn(sentence);
        }
    }
    // The run keeps the sounds that it needs, so the memory of the others can be freed.
    prepared.inputs.clear();
    prepared.decoded.clear();
    return prepared;
}

void render(const Call& call, const Catalogue& catalogue, Terminal& terminal) {
    const auto started = std::chrono::steady_clock::now();
    const bool fromFile = call.command == "render";
    Project project = call.appliedTo(
        fromFile ? openProject(call.operand, catalogue) : Project{catalogue.method(call.command).recipe()}, catalogue);
    const Outputs outputs(call);
    const auto& paths = outputs.paths;
    if (paths.empty()) {
        throw UsageError("There is nothing to write. Give --output, or another of the outputs in --help.");
    }
    if (paths.contains("grains") && !catalogue.method(project.recipe.method).runs.offers<MadeOfGrains>()) {
        throw UsageError(
            join("--grains does not apply to ", project.recipe.method, ", which makes none. Leave it out."));
    }
    for (const auto& [flag, path] : paths) {
        if (std::error_code ignored; fromFile && flag != "save" && equivalent(path, call.operand, ignored)) {
            throw UsageError(join("--", flag, " ", inQuotes(call.operand), " is also the project. Give another name."));
        }
    }

    Prepared prepared = prepare(project, outputs, catalogue, terminal);
    adoptNumberedMutes(project, *prepared.run);
    const Steps& steps = prepared.run->steps();
    const Index position =
        outputs.iteration ? requireIteration(steps, *outputs.iteration, "--at") : prepared.run->lastPosition();
    for (const double iteration : outputs.choice.iterations) {
        requireIteration(steps, iteration, "--strip");
    }
    Session session(prepared.run, 0);
    const Snapshot snapshot = session.at(position, terminal.context());

    drawFigures(outputs, project, catalogue.method(project.recipe.method), snapshot);
    if (paths.contains("report")) {
        // The costs are measured while the run is walked, since its states are not kept.
        costsByIteration(snapshot);
    }
    if (paths.contains("output")) {
        writeSound(paths.at("output"), *snapshot.mix(project.recipe), outputs.depth,
                   recipeComment(project.recipe, bookmarkAt(steps, position), paths.at("output")));
    }
    if (paths.contains("grains")) {
        writeGrains(paths.at("grains"), prepared.run->as<MadeOfGrains>().grains(snapshot));
    }
    if (paths.contains("stems")) {
        writeStems(paths.at("stems"), snapshot, outputs.depth);
    }
    if (paths.contains("matrices")) {
        writeMatrices(paths.at("matrices"), snapshot);
    }
    if (paths.contains("save")) {
        project.position = outputs.iteration ? bookmarkAt(steps, position) : project.position;
        prepared.fingerprints.merge(project.fingerprints);
        project.fingerprints = prepared.fingerprints;
        saveProject(paths.at("save"), project);
    }
    if (paths.contains("report")) {
        writeReport(paths.at("report"), project.recipe, snapshot,
                    std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count());
    }
}

} // namespace tessera::cli
