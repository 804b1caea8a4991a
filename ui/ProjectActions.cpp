#include "ui/ProjectActions.h"

#include "core/base/Error.h"
#include "core/io/Collecting.h"
#include "core/io/OutputFile.h"
#include "core/piece/Changes.h"
#include "ui/ProgressDialog.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"

#include <QtWidgets>

namespace tessera::ui {

ProjectActions::ProjectActions(Engine& engine, InputActions& inputs, FileDialogs& dialogs, Preferences& preferences,
                               MessageBar& messages, Opener openLesson)
    : engine_(engine), inputs_(inputs), dialogs_(dialogs), preferences_(preferences), messages_(messages),
      openLesson_(std::move(openLesson)), recovery_(engine.document()) {}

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
    engine_.document().reset(std::move(project), path.empty() ? path : absolute(path));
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
    try {
        Project project = document.project();
        project.recipe = engine_.keptRecipe();
        saveProject(*path, project);
    } catch (const Error& failure) {
        messages_.say(MessageBar::Topic::Saving, toQt(describe(failure)), "Save As…", [this] { save(true); });
        return false;
    }
    messages_.withdraw(MessageBar::Topic::Saving);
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
    std::vector<Recipe> recipes{kept};
    std::ranges::transform(document.project().takes, std::back_inserter(recipes), &Take::recipe);
    const std::filesystem::path folder = soundsFolderOf(document.path());
    try {
        CollectedInputs collected;
        if (!workBehindDialog(messages_.window(), "Collect Sounds", [&](const Context& context) {
                collected = tessera::collectSounds(recipes, engine_.catalogue(), folder, context);
            })) {
            return;
        }
        document.editAllRecipes(
            [&](Recipe& recipe) {
                recipe = recipe == document.recipe() ? kept : recipe;
                useCollected(recipe, collected);
            },
            "collecting the sounds");
    } catch (const Error& failure) {
        messages_.say(toQt(describe(failure)));
        return;
    }
    if (save(false)) {
        messages_.say("All that the project plays is now in “" + toQt(folder.filename().string()) + "”, beside it.");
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
