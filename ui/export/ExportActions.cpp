#include "ui/export/ExportActions.h"

#include "core/base/Sound.h"
#include "core/io/Results.h"
#include "core/io/SoundOutput.h"
#include "ui/ProjectActions.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/plot/PanelView.h"

#include <QMenu>

namespace tessera::ui {

ExportActions::ExportActions(Engine& engine, PanelView& plots, FileDialogs& dialogs, MessageBar& messages,
                             Index threads)
    : engine_(engine), plots_(plots), dialogs_(dialogs), messages_(messages), exporter_(threads) {
    connect(&exporter_, &Exporter::failed, this, [this](const QString& message) { messages_.say(message); });
}

void ExportActions::addTo(QMenu& fileMenu, QMenu& editMenu) {
    // Each works on a copy of the response, which may change while its dialog is open.
    const auto add = [this](QMenu& menu, const Command& command, bool inComparison,
                            const std::function<void(const Response&)>& perform) {
        QAction* action = addCommand(menu, command, [this, perform] { perform(Response(*engine_.response())); });
        action->setEnabled(false);
        connect(&engine_, &Engine::responseChanged, action, [this, action, inComparison] {
            action->setEnabled(engine_.response() != nullptr && (inComparison || !engine_.response()->comparing));
        });
        return action;
    };
    add(fileMenu, {"Export Sound…", Qt::CTRL | Qt::Key_E}, false,
        [this](const Response& response) { exportSound(response); });
    add(fileMenu, {"Export Stems…"}, false, [this](const Response& response) { exportStems(response); });
    QAction* grains = add(fileMenu, {"Export Grains…"}, false, [this](const Response& response) {
        if (const auto choice = dialogs_.askToSave("Export Grains", "grains", {{"CSV", ".csv"}});
            choice && !isInput(response, choice->path)) {
            exporter_.writeFrom(response, choice->path, [path = choice->path](const Snapshot& snapshot) {
                writeGrains(path, snapshot.run().as<MadeOfGrains>().grains(snapshot));
            });
        }
    });
    connect(&engine_, &Engine::responseChanged, grains,
            [this, grains] { grains->setVisible(engine_.method().runs.offers<MadeOfGrains>()); });
    add(fileMenu, {"Export Figure…", Qt::CTRL | Qt::SHIFT | Qt::Key_E}, true,
        [this](const Response& response) { figureDialog(response)->exec(); });
    add(fileMenu, {"Export Animation…"}, false,
        [this](const Response& response) { figureDialog(response)->saveAnimation(); });
    add(fileMenu, {"Export Matrices…"}, false, [this](const Response& response) { exportMatrices(response); });
    add(editMenu, {"Copy Figure", QKeySequence::Copy}, true,
        [this](const Response& response) { figureDialog(response)->copy(); });
}

std::unique_ptr<FigureDialog> ExportActions::figureDialog(const Response& response) {
    const Method& method = engine_.catalogue().method(response.prepared->recipe.method);
    return std::make_unique<FigureDialog>(method, response, plots_.styledView(),
                                          method.viewSettings(engine_.document().view().options), exporter_, dialogs_,
                                          plots_.window());
}

bool ExportActions::isInput(const Response& response, const std::filesystem::path& path) {
    const bool found = response.prepared->reads(path);
    if (found) {
        messages_.say(
            toQt(join(inQuotes(path.string()), " is one of this project's sounds. Export under another name.")));
    }
    return found;
}

void ExportActions::exportSound(const Response& response) {
    constexpr std::array depths{Depth::Bits24, Depth::Bits16, Depth::Float, Depth::Bits24, Depth::Bits16};
    const QString name =
        nameOf(engine_.document(), engine_.catalogue()) + " " + toQt(response.run().as<Audible>().resultTrack().id);
    const auto choice = dialogs_.askToSave("Export Sound", name,
                                           {{"24-bit WAV", ".wav"},
                                            {"16-bit WAV", ".wav"},
                                            {"Float WAV", ".wav"},
                                            {"24-bit FLAC", ".flac"},
                                            {"16-bit FLAC", ".flac"}});
    if (choice && !isInput(response, choice->path)) {
        exporter_.writeFrom(
            response, choice->path,
            [path = choice->path, depth = depths.at(choice->format),
             recipe = response.recipe](const Snapshot& snapshot) {
                writeSound(path, *snapshot.mix(recipe), depth,
                           recipeComment(recipe, bookmarkAt(snapshot.run().steps(), snapshot.position()), path));
            });
    }
}

void ExportActions::exportStems(const Response& response) {
    for (const std::filesystem::path& folder : dialogs_.askForFolder("Export the Stems into a Folder")) {
        const auto paths = stemPaths(folder, response.run());
        if (std::ranges::none_of(paths, [&](const auto& path) { return isInput(response, path); }) &&
            dialogs_.mayOverwrite(paths)) {
            exporter_.writeFrom(response, folder,
                                [folder](const Snapshot& snapshot) { writeStems(folder, snapshot, Depth::Bits24); });
        }
    }
}

void ExportActions::exportPart(const Response& response, Index part,
                               std::function<void(const std::filesystem::path&)> then) {
    const auto choice = dialogs_.askToSave(
        "Keep the Part as a File", toQt(stemPaths({}, response.run()).at(part).stem()), {{"Float WAV", ".wav"}});
    if (choice && !isInput(response, choice->path)) {
        const auto write = [path = choice->path, part](const Snapshot& snapshot) {
            writeSound(path, snapshot.run().as<MadeOfParts>().renderParts(snapshot, {part}), Depth::Float);
        };
        exporter_.writeFrom(response, choice->path, write,
                            [path = choice->path, then = std::move(then)] { then(path); });
    }
}

void ExportActions::exportMatrices(const Response& response) {
    for (const std::filesystem::path& folder : dialogs_.askForFolder("Export the Matrices into a Folder")) {
        if (dialogs_.mayOverwrite({folder / "V.npy", folder / "W.npy", folder / "H.npy", folder / "H0.npy"})) {
            exporter_.writeFrom(response, folder,
                                [folder](const Snapshot& snapshot) { writeMatrices(folder, snapshot); });
        }
    }
}

} // namespace tessera::ui
