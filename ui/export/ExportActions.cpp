#include "ui/export/ExportActions.h"

#include "core/base/Sound.h"
#include "core/io/Results.h"
#include "core/io/SoundOutput.h"
#include "ui/ProjectActions.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/plot/PanelView.h"

#include <QMenu>
#include <QProgressDialog>

namespace tessera::ui {
namespace {

/// The run on show knows best. Before there is one, the method says what its runs may have.
template <typename Facet>
bool willHave(Engine& engine) {
    const Response* response = engine.response();
    const bool known = response != nullptr && response->recipe == engine.document().recipe();
    return engine.document().view().compared.empty() &&
           (known ? response->run().facet<Facet>() != nullptr : engine.method().runs.offers<Facet>());
}

} // namespace

ExportActions::ExportActions(Engine& engine, PanelView& plots, FileDialogs& dialogs, MessageBar& messages,
                             Index threads)
    : engine_(engine), plots_(plots), dialogs_(dialogs), messages_(messages), exporter_(threads) {
    connect(&exporter_, &Exporter::failed, this, [this](const QString& message) { messages_.say(message); });
    connect(&engine, &Engine::failed, this, [this](const QString& message) { failure_ = message; });
    connect(&engine, &Engine::responseChanged, this, &ExportActions::enableCommands);
    connect(&engine.document(), &Document::changed, this, &ExportActions::enableCommands);
}

void ExportActions::addTo(QMenu& fileMenu, QMenu& editMenu) {
    const auto add = [this](QMenu& menu, const Command& command, std::function<bool()> isPossible,
                            std::function<void()> perform) {
        return commands_.emplace_back(addCommand(menu, command, std::move(perform)), std::move(isPossible)).first;
    };
    const auto always = [] { return true; };
    add(
        fileMenu, {"Export Sound…", Qt::CTRL | Qt::Key_E}, [this] { return willHave<Audible>(engine_); },
        [this] { exportSound(); });
    add(
        fileMenu, {"Export Stems…"}, [this] { return willHave<MadeOfParts>(engine_); }, [this] { exportStems(); });
    QAction* grains = add(
        fileMenu, {"Export Grains…"}, [this] { return willHave<MadeOfGrains>(engine_); }, [this] { exportGrains(); });
    connect(&engine_.document(), &Document::changed, grains,
            [this, grains] { grains->setVisible(engine_.method().runs.offers<MadeOfGrains>()); });
    add(fileMenu, {"Export Figure…", Qt::CTRL | Qt::SHIFT | Qt::Key_E}, always,
        [this] { withFigure(&FigureDialog::exec); });
    add(
        fileMenu, {"Export Animation…"}, [this] { return engine_.document().view().compared.empty(); },
        [this] { withFigure(&FigureDialog::saveAnimation); });
    add(
        fileMenu, {"Export Matrices…"}, [this] { return willHave<Factorisation>(engine_); },
        [this] { exportMatrices(); });
    add(editMenu, {"Copy Figure", QKeySequence::Copy}, always, [this] { withFigure(&FigureDialog::copy); });
}

void ExportActions::enableCommands() {
    for (const auto& [action, isPossible] : commands_) {
        action->setEnabled(isPossible());
    }
}

Recipe ExportActions::begin() {
    failure_.clear();
    return engine_.document().recipe();
}

SharedResponse ExportActions::awaitResponse(const Recipe& asked, Curves curves) {
    engine_.complete();
    const auto isOver = [this, curves] {
        return !engine_.isBusy() || (curves == Curves::Any && engine_.finalResponse() != nullptr);
    };
    if (!isOver()) {
        QProgressDialog waiting("The export is waiting for the result.", "Do not export", 0, 0, plots_.window());
        waiting.setWindowTitle("Export");
        connect(&engine_, &Engine::activityChanged, &waiting, [&waiting, isOver] {
            if (isOver()) {
                waiting.accept();
            }
        });
        if (waiting.exec() != QDialog::Accepted) {
            return nullptr;
        }
    }
    // With no response at all, the message of the failure is still on show with its offer to locate a file.
    SharedResponse response = engine_.finalResponse();
    if (response && (!failure_.isEmpty() || response->recipe.withoutMutes() != asked.withoutMutes())) {
        messages_.say((failure_ + " Nothing was exported.").trimmed());
        return nullptr;
    }
    return response;
}

SharedResponse ExportActions::awaitResponseFor(const std::filesystem::path& path, const Recipe& asked) {
    const SharedResponse response = awaitResponse(asked);
    return response && !isInput(*response, path) ? response : nullptr;
}

void ExportActions::withFigure(const std::function<void(FigureDialog&)>& use) {
    if (const SharedResponse response = awaitResponse(begin(), Curves::Complete)) {
        FigureDialog dialog(engine_.method(), *response, plots_.styledView(),
                            engine_.method().viewSettings(engine_.document().view().options), exporter_, dialogs_,
                            plots_.window());
        use(dialog);
    }
}

bool ExportActions::isInput(const Response& response, const std::filesystem::path& path) {
    const bool found = response.prepared->reads(path);
    if (found) {
        messages_.say(
            toQt(join(inQuotes(path.string()), " is one of this project's sounds. Export under another name.")));
    }
    return found;
}

void ExportActions::exportSound() {
    constexpr std::array depths{Depth::Bits24, Depth::Bits16, Depth::Float, Depth::Bits24, Depth::Bits16};
    const Recipe asked = begin();
    QString name = nameOf(engine_.document(), engine_.catalogue());
    const Response* shown = engine_.response();
    if (const auto* audible =
            shown != nullptr && shown->recipe.method == asked.method ? shown->run().facet<Audible>() : nullptr) {
        name += " " + toQt(audible->resultTrack().id);
    }
    const auto choice = dialogs_.askToSave("Export Sound", name,
                                           {{"24-bit WAV", ".wav"},
                                            {"16-bit WAV", ".wav"},
                                            {"Float WAV", ".wav"},
                                            {"24-bit FLAC", ".flac"},
                                            {"16-bit FLAC", ".flac"}});
    if (const SharedResponse response = choice ? awaitResponseFor(choice->path, asked) : nullptr) {
        exporter_.writeFrom(
            *response, choice->path,
            [path = choice->path, depth = depths.at(choice->format),
             recipe = response->recipe](const Snapshot& snapshot) {
                writeSound(path, *snapshot.mix(recipe), depth,
                           recipeComment(recipe, bookmarkAt(snapshot.run().steps(), snapshot.position()), path));
            });
    }
}

void ExportActions::exportGrains() {
    const Recipe asked = begin();
    const auto choice = dialogs_.askToSave("Export Grains", "grains", {{"CSV", ".csv"}});
    if (const SharedResponse response = choice ? awaitResponseFor(choice->path, asked) : nullptr) {
        exporter_.writeFrom(*response, choice->path, [path = choice->path](const Snapshot& snapshot) {
            writeGrains(path, snapshot.run().as<MadeOfGrains>().grains(snapshot));
        });
    }
}

void ExportActions::exportStems() {
    const Recipe asked = begin();
    for (const std::filesystem::path& folder : dialogs_.askForFolder("Export the Stems into a Folder")) {
        const SharedResponse response = awaitResponse(asked);
        if (!response || !hasParts(*response)) {
            return;
        }
        const auto paths = stemPaths(folder, response->run());
        if (std::ranges::none_of(paths, [&](const auto& path) { return isInput(*response, path); }) &&
            dialogs_.mayOverwrite(paths)) {
            exporter_.writeFrom(*response, folder,
                                [folder](const Snapshot& snapshot) { writeStems(folder, snapshot, Depth::Bits24); });
        }
    }
}

bool ExportActions::hasParts(const Response& response) {
    const bool found = response.run().facet<MadeOfParts>() != nullptr;
    if (!found) {
        messages_.say("This result has no parts. Nothing was exported.");
    }
    return found;
}

void ExportActions::exportPart(const PartId& part, std::function<void(const std::filesystem::path&)> then) {
    const SharedResponse response = awaitResponse(begin());
    if (!response || !hasParts(*response)) {
        return;
    }
    const std::vector<Part> parts = response->run().as<MadeOfParts>().parts();
    const auto number = static_cast<Index>(std::ranges::find(parts, part, &Part::id) - parts.begin());
    if (number == parts.size()) {
        messages_.say("The result no longer has that part. Nothing was exported.");
        return;
    }
    const auto choice = dialogs_.askToSave(
        "Keep the Part as a File", toQt(stemPaths({}, response->run()).at(number).stem()), {{"Float WAV", ".wav"}});
    if (choice && !isInput(*response, choice->path)) {
        const auto write = [path = choice->path, number](const Snapshot& snapshot) {
            writeSound(path, snapshot.run().as<MadeOfParts>().renderParts(snapshot, {number}), Depth::Float);
        };
        exporter_.writeFrom(*response, choice->path, write,
                            [path = choice->path, then = std::move(then)] { then(path); });
    }
}

void ExportActions::exportMatrices() {
    const Recipe asked = begin();
    for (const std::filesystem::path& folder : dialogs_.askForFolder("Export the Matrices into a Folder")) {
        if (!dialogs_.mayOverwrite({folder / "V.npy", folder / "W.npy", folder / "H.npy", folder / "H0.npy"})) {
            return;
        }
        if (const SharedResponse response = awaitResponse(asked)) {
            exporter_.writeFrom(*response, folder,
                                [folder](const Snapshot& snapshot) { writeMatrices(folder, snapshot); });
        }
    }
}

} // namespace tessera::ui
