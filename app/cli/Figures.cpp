#include "app/cli/Figures.h"

#include "app/cli/Window.h"
#include "core/storage/files/OutputFile.h"
#include "ui/export/Animation.h"
#include "ui/plot/Proof.h"

namespace tessera::cli {
namespace {

void writePicture(const std::filesystem::path& path, const std::string& bytes, const std::vector<std::string>& misfits,
                  Terminal& terminal) {
    const std::string name = onOneLine(inQuotes(path.string()));
    for (const std::string& sentence : misfits) {
        terminal.warn(
            join("In ", name, ": ", sentence, " Give a larger --size, a smaller --type-size or fewer panels."));
    }
    terminal.advise(join("Writing ", name, ": ", ExportSize{1, static_cast<double>(bytes.size())}.describe(), "."));
    writeAtomically(path, {bytes});
}

} // namespace

void drawFigures(const Outputs& outputs, const Project& project, const Method& method, const SharedRun& run,
                 const Snapshot& snapshot, Terminal& terminal) {
    const auto& paths = outputs.paths;
    if (!paths.contains("figure") && !paths.contains("animation")) {
        return;
    }
    const OffscreenApplication application;
    const FigureFlags& flags = outputs.figure;
    const Settings viewOptions = method.viewSettings(project.view.options);
    const auto composerFor = [&](const std::vector<ui::Shot>& shots) {
        return ui::Composer{&method,
                            project.recipe,
                            run,
                            flags.lookFor(project.view, shots.back().view, *run),
                            project.view.pointers,
                            flags.optionsFor(project.view)};
    };
    ui::ShotList list = flags.shotListFor(project.view);
    if (paths.contains("figure")) {
        const std::vector<ui::Shot> shots = ui::takeShots(snapshot, viewOptions, list);
        const ui::Proof proof = ui::proofOf(composerFor(shots).figureOf(shots));
        flags.requireTitlesUsed(proof.figure.styled.view);
        const QByteArray bytes = proof.figure.encodedAs(ui::figureFormatOf(paths.at("figure"), "--figure"));
        writePicture(paths.at("figure"), bytes.toStdString(), proof.misfits, terminal);
    }
    if (paths.contains("animation")) {
        list.strip.clear();
        list.pick = ui::pickFor(snapshot, viewOptions, list);
        const std::vector<ui::Shot> last = ui::takeShots(snapshot, viewOptions, list);
        const ui::FramePainter painter(composerFor(last), last.front());
        ui::Animation animation(run->steps(), snapshot.position());
        for (const Index position : animation.positions()) {
            animation.addFrame(painter(ui::takeShots(snapshot.other(position), viewOptions, list).front()));
        }
        writePicture(paths.at("animation"), animation.finish(), painter.misfits(), terminal);
    }
}

} // namespace tessera::cli
