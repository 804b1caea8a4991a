#include "app/cli/Render.h"

#include "app/cli/ComparisonFlags.h"
#include "app/cli/Figures.h"
#include "app/cli/OfferedOutputs.h"
#include "core/compare/Shown.h"
#include "core/piece/Changes.h"
#include "core/run/Canvas.h"
#include "core/run/ComparisonChoices.h"
#include "core/run/Separation.h"
#include "core/storage/export/InputsInUse.h"
#include "core/storage/export/Results.h"
#include "core/storage/export/daw/SessionExport.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/formats/matrices/MatrixCsv.h"
#include "core/storage/project/Collecting.h"

#include <ostream>

namespace tessera::cli {
namespace {

/// The sound, and all that is made of its grains, parts and matrices. Each says how large it is before it is written.
void writeResults(const Outputs& outputs, const Recipe& recipe, const Snapshot& snapshot, Terminal& terminal) {
    const auto& paths = outputs.paths;
    const auto announce = [&](const std::string& flag, const ExportSize& size) {
        terminal.advise(join("Writing ", onOneLine(inQuotes(paths.at(flag).string())), ": ", size.describe(), "."));
    };
    const auto writeSession = [&](const std::string& flag, daw::Format format) {
        const daw::SessionExport session(snapshot, recipe, outputs.grouping,
                                         format == daw::Format::ClipList ? daw::Fades::Baked : daw::Fades::OnClips);
        announce(flag, session.size(format, outputs.sound.depth));
        terminal.warnAll(session.write(paths.at(flag), format, snapshot, outputs.sound.depth));
    };
    if (const auto* tabulated = snapshot.run().facet<Tabulated>(); tabulated != nullptr && paths.contains("output")) {
        writeAtomically(paths.at("output"), {matrixAsCsv(tabulated->table(snapshot))});
    } else if (paths.contains("output")) {
        const std::filesystem::path& path = paths.at("output");
        announce("output", {1, SoundShape::of(*snapshot.result()).bytesAs(outputs.sound), suffixOf(path) != ".wav"});
        terminal.warnAll(exportSound(path, snapshot, recipe, outputs.sound));
    }
    if (paths.contains("grains") && outputs.bakesGrains) {
        writeSession("grains", daw::Format::ClipList);
    } else if (paths.contains("grains")) {
        writeAtomically(paths.at("grains"), {grainList(listedGrains(snapshot, recipe, outputs.grainNaming))});
    }
    if (paths.contains("stems")) {
        const Stems stems(snapshot, recipe);
        const StemOptions options{outputs.sound, outputs.grouping, outputs.skipsSilent};
        announce("stems", stems.size(options));
        terminal.warnAll(stems.write(paths.at("stems"), snapshot, options, outputs.inUse));
    }
    if (paths.contains("daw")) {
        writeSession("daw", daw::formatFor(paths.at("daw"), "--daw"));
    }
    if (paths.contains("matrices")) {
        const NamedMatrices matrices = snapshot.run().as<Factorisation>().matrices(snapshot);
        announce("matrices", sizeOf(matrices));
        writeMatrices(paths.at("matrices"), matrices, outputs.inUse, snapshot.context());
    }
}

/// Whether some output shows the solver's work, which kept grains do not.
bool needsSteps(const Outputs& outputs) {
    return outputs.iteration ||
           std::ranges::any_of(std::array{"figure", "animation", "matrices", "report"},
                               [&outputs](const char* flag) { return outputs.paths.contains(flag); });
}

void warnOf(const Prepared& prepared, const Project& project, Terminal& terminal) {
    terminal.warnAll(prepared.warnings);
    terminal.warnAll(describeChanges(project.fingerprints, prepared.fingerprints));
}

/// Prints the findings to `out`, where there is one. Returns the exit status.
int renderComparison(const Project& project, Outputs& outputs, const Catalogue& catalogue, std::ostream* out,
                     Terminal& terminal) {
    Loader loader(catalogue);
    const Prepared prepared = prepareShown(loader, catalogue, project, terminal.context());
    outputs.requireHarmless(prepared, terminal.context());
    warnOf(prepared, project, terminal);
    const Steps& steps = prepared.run->steps();
    const auto& comparing = prepared.run->as<Comparing>();
    const Index position = outputs.iteration ? requireIteration(steps, *outputs.iteration, "--at")
                                             : comparing.departure().value_or(prepared.run->lastPosition());
    Session session(prepared.run, 0);
    const Snapshot snapshot = session.at(position, terminal.context());
    drawFigures(outputs, project, catalogue.method(project.recipe.method), prepared.run, snapshot, terminal);
    if (outputs.paths.contains("table")) {
        writeAtomically(outputs.paths.at("table"), {comparing.table(snapshot)});
    }
    if (out == nullptr) {
        return 0;
    }
    const std::vector<std::string> findings = comparing.findings(snapshot);
    terminal.clearLine();
    for (const std::string& line : findings) {
        *out << onOneLine(line) << '\n';
    }
    constexpr int departs = 3;
    return comparing.departure() ? departs : 0;
}

void dropOutdatedPaint(const Recipe& saved, Recipe& recipe, const Catalogue& catalogue, Terminal& terminal) {
    if (const std::string& role = catalogue.method(recipe.method).inputs.front().key;
        outdatesPaint(saved, recipe, role)) {
        recipe = withoutPaint(recipe);
        terminal.warn(join("What was painted or edited in the project was for another --", role, ", and is left out."));
    }
}

void renderRecipe(Project& project, Outputs& outputs, const Catalogue& catalogue, std::ostream& out, Terminal& terminal,
                  std::chrono::steady_clock::time_point started) {
    const auto& paths = outputs.paths;
    Prepared prepared = prepare(project, outputs, catalogue, terminal);
    adoptNumberedMutes(project, *prepared.run);
    const Steps& steps = prepared.run->steps();
    const Index position =
        outputs.iteration ? requireIteration(steps, *outputs.iteration, "--at") : prepared.run->lastPosition();
    Session session(prepared.run, 0);
    const Snapshot snapshot = session.at(position, terminal.context());

    drawFigures(outputs, project, catalogue.method(project.recipe.method), prepared.run, snapshot, terminal);
    if (paths.contains("report")) {
        // The costs are measured while the run is walked, since its states are not kept.
        costsByIteration(snapshot);
    }
    writeResults(outputs, project.recipe, snapshot, terminal);
    for (const StemQuality& stem : qualityOfStems(snapshot)) {
        terminal.showStatus("");
        out << describeQuality(stem) << '\n';
    }
    if (paths.contains("save")) {
        project.position = outputs.iteration ? bookmarkAt(steps, position) : project.position;
        if (!project.recipe.piece.kept) {
            project.recipe.piece.kept = keptGrainsAt(snapshot, project.recipe);
        }
        prepared.fingerprints.merge(project.fingerprints);
        project.fingerprints = prepared.fingerprints;
        const std::filesystem::path& path = paths.at("save");
        terminal.warnAll(saveProject(path, collectUnpackedFiles(project, path, terminal.context())));
    }
    if (paths.contains("report")) {
        writeReport(paths.at("report"), project.recipe, snapshot,
                    std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count());
    }
}

} // namespace

Prepared prepare(Project& project, Outputs& outputs, const Catalogue& catalogue, Terminal& terminal) {
    Loader loader(catalogue);
    const bool wasArranged = project.recipe.piece.arranged;
    project.recipe = loader.settle(project.recipe, terminal.context());
    if (wasArranged && !project.recipe.piece.arranged) {
        terminal.warn("The project's sections, curve and pins were for another --target, and are left out.");
    }
    Prepared prepared;
    if (playsKeptGrains(project.recipe, catalogue.method(project.recipe.method)) && !needsSteps(outputs)) {
        prepared = loader.prepareKept(project.recipe, terminal.context());
    } else {
        const Prepared loaded = loader.load(project.recipe, terminal.context());
        outputs.requireHarmless(loaded, terminal.context());
        prepared = loader.prepare(loaded, terminal.context());
    }
    outputs.requireHarmless(prepared, terminal.context());
    warnOf(prepared, project, terminal);
    // The run keeps the sounds that it needs, so the memory of the others can be freed.
    prepared.inputs.clear();
    prepared.decoded.clear();
    return prepared;
}

int render(const Call& call, const Catalogue& catalogue, std::ostream& out, Terminal& terminal) {
    const auto started = std::chrono::steady_clock::now();
    const bool fromFile = call.command == "render";
    const Project saved =
        fromFile ? openProject(call.operand, catalogue) : Project{catalogue.method(call.command).recipe()};
    Project project = call.appliedTo(saved, catalogue);
    dropOutdatedPaint(saved.recipe, project.recipe, catalogue, terminal);
    // A flag that changes the recipe ends a saved comparison just as an edit in the window does.
    project.view.compared = afterEdit(saved.view.compared, saved.recipe, project.recipe);
    project.view.compared = comparisonOf(call, project, catalogue);
    Outputs outputs(call);
    const auto& paths = outputs.paths;
    if (paths.empty() && !asksForComparison(call)) {
        throw UsageError("There is nothing to write. Give --output, or another of the outputs in --help.");
    }
    requireOffered(paths, catalogue.method(project.recipe.method));
    for (const auto& [flag, path] : paths) {
        if (std::error_code ignored; fromFile && flag != "save" && equivalent(path, call.operand, ignored)) {
            throw UsageError(join("--", flag, " ", inQuotes(call.operand), " is also the project. Give another name."));
        }
    }

    addInputsOf(project, outputs.inUse);
    int status = 0;
    const Comparison& comparison = project.view.compared;
    if (!comparison.empty()) {
        // The pictures and the table are the comparison's. The sound and all else are still the recipe's own.
        Outputs ofComparison = outputs;
        std::erase_if(ofComparison.paths, [](const auto& output) { return !showsComparison(output.first); });
        std::erase_if(outputs.paths, [](const auto& output) { return showsComparison(output.first); });
        if (asksForComparison(call) || !ofComparison.paths.empty()) {
            status =
                renderComparison(project, ofComparison, catalogue, asksForComparison(call) ? &out : nullptr, terminal);
        }
    }
    if (!paths.empty()) {
        renderRecipe(project, outputs, catalogue, out, terminal, started);
    }
    return status;
}

} // namespace tessera::cli
