#include "ui/export/ExportActions.h"

#include "core/io/Results.h"
#include "core/io/SoundFile.h"
#include "ui/ProjectActions.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/plot/PanelView.h"

#include <QMenu>

namespace tessera::ui {

ExportActions::ExportActions(Workbench& workbench, PanelView& plots, FileDialogs& dialogs, MessageBar& messages,
                             Index threads)
    : workbench_(workbench), plots_(plots), dialogs_(dialogs), messages_(messages), exporter_(threads) {
    connect(&exporter_, &Exporter::failed, this, [this](const QString& message) { messages_.say(message); });
}

void ExportActions::addTo(QMenu& fileMenu, QMenu& editMenu) {
    // Each works on a copy of the scene, which may change while its dialog is open.
    const auto add = [this](QMenu& menu, const Command& command, bool inComparison,
                            const std::function<void(const Scene&)>& perform) {
        QAction* action = addCommand(menu, command, [this, perform] { perform(Scene(*workbench_.scene())); });
        action->setEnabled(false);
        connect(&workbench_, &Workbench::sceneChanged, action, [this, action, inComparison] {
            action->setEnabled(workbench_.scene() != nullptr && (inComparison || !workbench_.scene()->comparing));
        });
        return action;
    };
    add(fileMenu, {"Export Sound…", Qt::CTRL | Qt::Key_E}, false, [this](const Scene& scene) { exportSound(scene); });
    add(fileMenu, {"Export Stems…"}, false, [this](const Scene& scene) { exportStems(scene); });
    QAction* grains = add(fileMenu, {"Export Grains…"}, false, [this](const Scene& scene) {
        if (const auto choice = dialogs_.askToSave("Export Grains", "grains", {{"CSV", ".csv"}});
            choice && !isInput(scene, choice->path)) {
            exporter_.writeFrom(scene, choice->path, [path = choice->path](const Moment& moment) {
                writeGrains(path, moment.run().grains(moment));
            });
        }
    });
    connect(&workbench_, &Workbench::sceneChanged, grains,
            [this, grains] { grains->setVisible(workbench_.method().listsGrains); });
    add(fileMenu, {"Export Figure…", Qt::CTRL | Qt::SHIFT | Qt::Key_E}, true,
        [this](const Scene& scene) { figureDialog(scene)->exec(); });
    add(fileMenu, {"Export Animation…"}, false, [this](const Scene& scene) { figureDialog(scene)->saveAnimation(); });
    add(fileMenu, {"Export Matrices…"}, false, [this](const Scene& scene) { exportMatrices(scene); });
    add(editMenu, {"Copy Figure", QKeySequence::Copy}, true,
        [this](const Scene& scene) { figureDialog(scene)->copy(); });
}

std::unique_ptr<FigureDialog> ExportActions::figureDialog(const Scene& scene) {
    const Method& method = workbench_.catalogue().method(scene.prepared->recipe.method);
    return std::make_unique<FigureDialog>(method, scene, plots_.picture(),
                                          method.viewSettings(workbench_.document().view().options), exporter_,
                                          dialogs_, plots_.window());
}

bool ExportActions::isInput(const Scene& scene, const std::filesystem::path& path) {
    const bool found = scene.prepared->reads(path);
    if (found) {
        messages_.say(
            toQt(join(inQuotes(path.string()), " is one of this project's sounds. Export under another name.")));
    }
    return found;
}

void ExportActions::exportSound(const Scene& scene) {
    constexpr std::array depths{Depth::Bits24, Depth::Bits16, Depth::Float, Depth::Bits24, Depth::Bits16};
    const QString name =
        nameOf(workbench_.document(), workbench_.catalogue()) + " " + toQt(scene.run().resultTrack().id);
    const auto choice = dialogs_.askToSave("Export Sound", name,
                                           {{"24-bit WAV", ".wav"},
                                            {"16-bit WAV", ".wav"},
                                            {"Float WAV", ".wav"},
                                            {"24-bit FLAC", ".flac"},
                                            {"16-bit FLAC", ".flac"}});
    if (choice && !isInput(scene, choice->path)) {
        exporter_.writeFrom(
            scene, choice->path,
            [path = choice->path, depth = depths.at(choice->format), muted = workbench_.document().view().muted,
             recipe = scene.prepared->recipe](const Moment& moment) {
                writeSound(path, *moment.resultWithout(muted), depth,
                           recipeComment(recipe, bookmarkAt(moment.run().steps(), moment.position()), path));
            });
    }
}

void ExportActions::exportStems(const Scene& scene) {
    for (const std::filesystem::path& folder : dialogs_.askForFolder("Export the Stems into a Folder")) {
        const auto paths = stemPaths(folder, scene.run());
        if (std::ranges::none_of(paths, [&](const auto& path) { return isInput(scene, path); }) &&
            dialogs_.mayOverwrite(paths)) {
            exporter_.writeFrom(scene, folder,
                                [folder](const Moment& moment) { writeStems(folder, moment, Depth::Bits24); });
        }
    }
}

void ExportActions::exportPart(const Scene& scene, Index part, std::function<void(const std::filesystem::path&)> then) {
    const auto choice = dialogs_.askToSave("Keep the Part as a File", toQt(stemPaths({}, scene.run()).at(part).stem()),
                                           {{"Float WAV", ".wav"}});
    if (choice && !isInput(scene, choice->path)) {
        const auto write = [path = choice->path, part](const Moment& moment) {
            writeSound(path, moment.run().renderParts(moment, {part}), Depth::Float);
        };
        exporter_.writeFrom(scene, choice->path, write, [path = choice->path, then = std::move(then)] { then(path); });
    }
}

void ExportActions::exportMatrices(const Scene& scene) {
    for (const std::filesystem::path& folder : dialogs_.askForFolder("Export the Matrices into a Folder")) {
        if (dialogs_.mayOverwrite({folder / "V.npy", folder / "W.npy", folder / "H.npy", folder / "H0.npy"})) {
            exporter_.writeFrom(scene, folder, [folder](const Moment& moment) { writeMatrices(folder, moment); });
        }
    }
}

} // namespace tessera::ui
