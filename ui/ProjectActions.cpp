#include "ui/ProjectActions.h"

#include "core/base/Error.h"
#include "core/piece/Changes.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/StagedFiles.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/project/Collecting.h"
#include "ui/FileKinds.h"
#include "ui/ProgressDialog.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"

#include <QtWidgets>

namespace tessera::ui {

ProjectActions::ProjectActions(Engine& engine, InputActions& inputs, FileDialogs& dialogs, Preferences& preferences,
                               MessageBar& messages, Opener openLesson)
    : engine_(engine), inputs_(inputs), dialogs_(dialogs), preferences_(preferences), messages_(messages),
      openLesson_(std::move(openLesson)), recovery_(engine.document()) {
    QObject::connect(&recovery_, &Recovery::tried, &messages, [this](const QString& failure) {
        const bool wasFailing = std::exchange(recoveryFails_, !failure.isEmpty());
        if (!recoveryFails_) {
            messages_.withdraw(MessageBar::Topic::Recovery);
        } else if (!wasFailing) {
            messages_.say(MessageBar::Topic::Recovery,
                          "Tessera cannot keep a recovery copy, so a crash would lose what is not saved. " + failure,
                          "Save", [this] { save(false); });
        }
    });
}

void ProjectActions::addTo(QMenu& menu) {
    addCommand(menu, {"New", QKeySequence::New}, [this] {
        // A method cannot run without sounds, so a new project starts on those of its example.
        if (mayLeave()) {
            start({engine_.catalogue().exampleOf(engine_.method().key).recipe}, {});
        }
    });
    addCommand(menu, {"Open…", QKeySequence::Open}, [this] {
        openPaths(dialogs_.askToOpen("Open a Project, a Lesson or Sounds",
                                     FileDialogs::soundFilter().replace(
                                         "Sounds and videos (", "Projects, lessons and sounds (*.tessera *.lesson "),
                                     true));
    });
    QMenu* recent = menu.addMenu("Open Recent");
    recent->setObjectName("Open Recent");
    QObject::connect(recent, &QMenu::aboutToShow, recent, [this, recent] { listRecent(*recent); });
    QMenu* examples = menu.addMenu("Open Example");
    for (const Example& example : engine_.catalogue().examples) {
        addCommand(*examples, {toQt(example.label)}, [this, &example] {
            if (mayLeave()) {
                start({example.recipe}, {});
            }
        });
    }
    menu.addSeparator();
    addCommand(menu, {"Save", QKeySequence::Save}, [this] { save(false); });
    addCommand(menu, {"Save As…", Qt::CTRL | Qt::SHIFT | Qt::Key_S}, [this] { save(true); });
    addCommand(menu, {"Collect Sounds"}, [this] { collectSounds(); });
}

void ProjectActions::listRecent(QMenu& menu) {
    menu.clear();
    qDeleteAll(menu.findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
    for (const QString& file : preferences_.recent) {
        const std::filesystem::path path = toPath(file);
        const QString name = toQt(Input{path}.name());
        if (isDocument(path)) {
            addCommand(menu, {name}, [this, path] { openPaths({path}); });
            continue;
        }
        QMenu* roles = menu.addMenu(asButtonText(name));
        for (const InputRole& role : engine_.method().inputs) {
            addCommand(*roles, {"As " + toQt(role.label)}, [this, &role, path] { inputs_.give(role, {path}); });
        }
    }
    if (menu.isEmpty()) {
        menu.addAction("Nothing yet")->setEnabled(false);
    }
}

void ProjectActions::start(Project project, const std::filesystem::path& path) {
    project.position = path.empty() ? startBookmark : project.position;
    engine_.document().reset(std::move(project), path.empty() ? path : wholePath(path));
    if (path.empty()) {
        engine_.setRunning(true);
    } else {
        preferences_.addRecent(toQt(path.string()));
    }
}

void ProjectActions::openPaths(const InputActions::Paths& paths) {
    if (const auto lesson = std::ranges::find(paths, ".lesson", suffixOf); lesson != paths.end()) {
        openLesson_(*lesson);
    } else if (const auto file = std::ranges::find(paths, ".tessera", suffixOf); file != paths.end()) {
        try {
            // A bad file is refused before any question. A good one is read again, since the answer may save to it.
            openProject(*file, engine_.catalogue());
            if (mayLeave()) {
                start(openProject(*file, engine_.catalogue()), *file);
            }
        } catch (const Error& failure) {
            messages_.say(toQt(describe(failure)));
        }
    } else if (engine_.document().view().arranging && kindByName(paths) == InputKind::Numbers) {
        messages_.say("Arrange takes sounds. To factorise a table or a picture, open it in Explore.");
    } else if (!paths.empty()) {
        inputs_.distribute(paths);
    }
}

void ProjectActions::recover(bool ask) {
    if (!Recovery::isPossible()) {
        return;
    }
    if (ask) {
        messages_.say("Tessera ended last time with work that was not saved.", "Recover it",
                      [this] { recover(!mayLeave()); });
        return;
    }
    try {
        recovery_.recover(engine_.catalogue());
        messages_.say(MessageBar::Topic::Saving,
                      "Tessera ended last time with work that was not saved. This is that work.");
    } catch (const Error& failure) {
        messages_.say(toQt(describe(failure)));
    }
}

bool ProjectActions::save(bool askForName) {
    Document& document = engine_.document();
    const auto path = dialogs_.askWhereToSave(document.path(), document.stamp(), askForName, [&] {
        return dialogs_.askToSave("Save Project", nameOf(document, engine_.catalogue()),
                                  {{"Tessera project", ".tessera"}});
    });
    if (!path) {
        return false;
    }
    std::vector<std::string> remarks;
    try {
        Project project = document.project();
        project.recipe = engine_.keptRecipe();
        if (readsUnpackedFiles(project)) {
            if (!workBehindDialog(messages_.window(), "Save Project",
                                  [&](Context& context) { project = collectUnpackedFiles(project, *path, context); })) {
                return false;
            }
            document.editAllRecipes(project, "copying the lesson's sounds");
            remarks.push_back(join("The lesson's sounds are now in ",
                                   inQuotes(soundsFolderOf(path->filename()).string()), ", beside the project."));
        }
        std::ranges::move(saveProject(*path, project), std::back_inserter(remarks));
    } catch (const Error& failure) {
        messages_.say(MessageBar::Topic::Saving, toQt(describe(failure)), "Save As…", [this] { save(true); });
        return false;
    }
    messages_.sayAll(MessageBar::Topic::Saving, remarks);
    messages_.withdraw(MessageBar::Topic::Attempt);
    document.markSaved(*path);
    preferences_.addRecent(toQt(path->string()));
    return true;
}

void ProjectActions::collectSounds() {
    Document& document = engine_.document();
    if (document.path().empty() && !save(false)) {
        return;
    }
    const Recipe kept = engine_.keptRecipe();
    if (engine_.method().arranges(kept.settings) && (!kept.piece.kept || !isSettled(kept, engine_.method()))) {
        messages_.say("The sounds can be collected once the mosaic has been solved to its end.");
        return;
    }
    Project whole = document.project();
    whole.recipe = kept;
    whole.view.compared.clear();
    const std::filesystem::path path = document.path();
    std::filesystem::path former;
    try {
        Project collected;
        if (!workBehindDialog(messages_.window(), "Collect Sounds", [&](Context& context) {
                collected = tessera::collectSounds(whole, path, engine_.catalogue(), context);
            })) {
            return;
        }
        // What the project forgets is kept, but not in the folder that is about to be handed on.
        const std::filesystem::path folder = windowDataFolder() / "before collecting";
        former =
            addFile(folder / (path.stem().string() + " (before collecting).tessera"), projectToJson(whole, folder));
        document.editAllRecipes(std::move(collected), "collecting the sounds");
    } catch (const Error& failure) {
        messages_.say(toQt(describe(failure)));
        return;
    }
    preferences_.addRecent(toQt(former.string()));
    if (save(false)) {
        messages_.say("All that the project plays is now in “" + toQt(soundsFolderOf(path.filename()).string()) +
                      "”, beside it, and it names no other file. Open Recent has it as it was before.");
    }
}

bool ProjectActions::mayLeave() {
    if (!engine_.document().isModified()) {
        return true;
    }
    QMessageBox question(QMessageBox::NoIcon, "Unsaved Changes",
                         "Save the changes to “" + nameOf(engine_.document(), engine_.catalogue()) + "”?",
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, messages_.window());
    question.setTextFormat(Qt::PlainText);
    const int answer = question.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save(false));
}

bool isDocument(const std::filesystem::path& path) {
    return suffixOf(path) == ".tessera" || suffixOf(path) == ".lesson";
}

QString nameOf(const Document& document, const Catalogue& catalogue) {
    if (!document.path().empty()) {
        return toQt(document.path().stem().string());
    }
    for (const Example& example : catalogue.examples) {
        if (example.recipe.method == document.recipe().method && example.recipe.inputs == document.recipe().inputs) {
            return toQt(example.label);
        }
    }
    const std::vector<Input> first =
        document.recipe().inputsOf(catalogue.method(document.recipe().method).inputs.front().key);
    return first.empty() ? "Untitled" : toQt(std::filesystem::path(first.front().name()).stem().string());
}

} // namespace tessera::ui
