#include "ui/export/ExportActions.h"

#include "core/base/Error.h"
#include "ui/ProjectActions.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/plot/PanelView.h"

#include "ui/export/FigureDialog.h"
#include "ui/work/LiveSession.h"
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
    connect(&exporter_, &Exporter::remarked, this, [this](const std::vector<std::string>& sentences) {
        messages_.sayAll(MessageBar::Topic::Export, sentences);
    });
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
        [this] { withResult([this](ResultExports& exports) { exports.sound(shape(), {}, choices_); }); });
    add(
        fileMenu, {"Export Selection…"},
        [this] { return willHave<Audible>(engine_) && engine_.document().view().loop; },
        [this] {
            withResult(
                [this](ResultExports& exports) { exports.sound(shape(), engine_.document().view().loop, choices_); });
        });
    addSwitch(fileMenu, {"Embed the Project in Sounds"}, false, [this](bool on) { choices_.embedsProject = on; });
    add(
        fileMenu, {"Export Stems…"}, [this] { return willHave<MadeOfParts>(engine_); }, [this] { exportStems(); });
    add(
        fileMenu, {"Export Session…"}, [this] { return willHave<MadeOfParts>(engine_); },
        [this] { withResult([this](ResultExports& exports) { exports.session(choices_); }); });
    QAction* grains = add(
        fileMenu, {"Export Grains…"}, [this] { return willHave<MadeOfGrains>(engine_); },
        [this] { withResult(&ResultExports::grains); });
    connect(&engine_.document(), &Document::changed, grains,
            [this, grains] { grains->setVisible(engine_.method().runs.offers<MadeOfGrains>()); });
    add(fileMenu, {"Export Figure…", Qt::CTRL | Qt::SHIFT | Qt::Key_E}, always,
        [this] { withFigure([this](FigureExports& exports) { FigureDialog(exports, plots_.window()).exec(); }); });
    add(fileMenu, {"Export Animation…"}, always,
        [this] { withFigure([](FigureExports& exports) { exports.saveAnimation(exports.quickOptions()); }); });
    add(
        fileMenu, {"Export Matrices…"}, [this] { return willHave<Factorisation>(engine_); },
        [this] { withResult(&ResultExports::matrices); });
    QAction* table = add(
        fileMenu, {"Export Table…"}, [this] { return willHave<Tabulated>(engine_); },
        [this] { withResult(&ResultExports::table); });
    connect(&engine_.document(), &Document::changed, table,
            [this, table] { table->setVisible(engine_.method().runs.offers<Tabulated>()); });
    add(editMenu, {"Copy Figure", QKeySequence::Copy}, always, [this] {
        withFigure([](FigureExports& exports) { exports.copy(exports.quickOptions(), {exports.onShow()}); });
    });
}

void ExportActions::enableCommands() {
    for (const auto& [action, isPossible] : commands_) {
        action->setEnabled(isPossible());
    }
}

SharedResponse ExportActions::awaitResponse(Curves curves) {
    failure_.clear();
    const Recipe asked = engine_.document().recipe();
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

void ExportActions::withResult(const std::function<void(ResultExports&)>& use) {
    if (const SharedResponse response = awaitResponse(Curves::Any)) {
        ResultExports exports(response, nameOf(engine_.document(), engine_.catalogue()), engine_.filesInUse(),
                              exporter_, dialogs_, plots_.window());
        try {
            use(exports);
        } catch (const Error& failure) {
            messages_.say(toQt(describe(failure)));
        }
    }
}

void ExportActions::withFigure(const std::function<void(FigureExports&)>& use) {
    if (const SharedResponse response = awaitResponse(Curves::Complete)) {
        StyledView styled = plots_.styledView();
        styled.view = engine_.live().view().empty() ? response->view : engine_.live().view();
        FigureExports exports({engine_.method(), *response, styled, engine_.document().view()}, exporter_, dialogs_);
        try {
            use(exports);
        } catch (const Error& failure) {
            messages_.say(toQt(describe(failure)));
        }
    }
}

SoundShape ExportActions::shape() const {
    for (const Playable& playable : engine_.playback().tracks()) {
        if (playable.track.isResult && playable.sound) {
            return SoundShape::of(*playable.sound);
        }
    }
    throw Error("This result has no sound. Nothing was exported.");
}

void ExportActions::exportStems() {
    withResult([this](ResultExports& exports) { exports.stems(choices_, engine_.document().view().loop); });
}

void ExportActions::exportPart(const PartId& part, std::function<void(const std::filesystem::path&)> then) {
    withResult([&](ResultExports& exports) { exports.part(part, shape(), std::move(then)); });
}

} // namespace tessera::ui
