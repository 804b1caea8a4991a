#include "ui/InputActions.h"

#include "ui/Strings.h"
#include "ui/controls/ScoreDialog.h"

#include "ui/FileKinds.h"
#include "ui/controls/TableDialog.h"
#include <QClipboard>
#include <QGuiApplication>
#include <QMimeData>
#include <QUrl>

namespace tessera::ui {
namespace {

bool hasOwnSound(const std::vector<Input>& inputs) {
    return std::ranges::any_of(inputs, [](const Input& input) { return input.builtIn.empty(); });
}

/// The method in use, or else the first, whose main input is of that kind.
const Method& methodTaking(InputKind kind, const Engine& engine) {
    const auto takes = [kind](const Method& method) { return method.inputs.front().kind == kind; };
    const std::vector<Method>& all = engine.catalogue().methods;
    const auto other = std::ranges::find_if(all, takes);
    return takes(engine.method()) || other == all.end() ? engine.method() : *other;
}

} // namespace

InputActions::Paths InputActions::pathsIn(const QMimeData& data) {
    Paths paths;
    for (const QUrl& url : data.urls()) {
        if (url.isLocalFile()) {
            paths.push_back(toPath(url.toLocalFile()));
        }
    }
    return paths;
}

void InputActions::add(Recipe& recipe, const InputRole& role, const Paths& paths) {
    for (const std::filesystem::path& path : role.many || paths.empty() ? paths : Paths{paths.front()}) {
        std::vector<Input>& inputs = recipe.inputs[role.key];
        std::erase_if(inputs,
                      [&](const Input& input) { return !role.many || !input.builtIn.empty() || input.path == path; });
        inputs.push_back({path});
        preferences_.addRecent(toQt(path.string()));
    }
}

void InputActions::give(const InputRole& role, const Paths& paths) {
    if (!paths.empty()) {
        Recipe recipe = engine_.document().recipe();
        if (role.kind == InputKind::Score) {
            recipe.settings = recipe.settings.overriddenBy(settingsForAnyScore());
            if (ScoreDialog::isNeededFor(paths.front(), recipe.settings) &&
                !ScoreDialog::ask(paths.front(), recipe.settings, dialogs_.window())) {
                return;
            }
        }
        add(recipe, role, paths);
        adviser_.startWith(recipe, "the new " + toQt(role.key));
    }
}

void InputActions::distribute(Paths paths) {
    const InputKind kind = kindByName(paths).value_or(engine_.method().inputs.front().kind);
    if (const Method& method = methodTaking(kind, engine_); &method != &engine_.method()) {
        if (kind == InputKind::Numbers) {
            switchTo(method, &method.inputs.front(), paths);
            return;
        }
        switchTo(method);
    }
    if (kind == InputKind::Numbers) {
        give(engine_.method().inputs.front(), paths);
        return;
    }
    const std::vector<InputRole>& roles = engine_.method().inputs;
    Recipe recipe = engine_.document().recipe();
    const auto isFile = [](const std::filesystem::path& path) {
        std::error_code ignored;
        return !is_directory(path, ignored);
    };
    if (const auto file = std::ranges::find_if(paths, isFile); file != paths.end()) {
        add(recipe, roles.front(), {*file});
        paths.erase(file);
    }
    add(recipe, roles.at(std::min<Index>(1, roles.size() - 1)), paths);
    adviser_.startWith(recipe, "the new sounds");
}

Recipe InputActions::recipeFor(const Method& method, bool getsOwnInput) const {
    const Recipe& example = engine_.catalogue().exampleOf(method.key).recipe;
    const Project& project = engine_.document().project();
    const bool known = project.remembered.contains(method.key);
    Recipe recipe = known ? project.remembered.at(method.key) : method.recipe();
    bool hasOwnSounds = getsOwnInput;
    for (const InputRole& each : method.inputs) {
        // A matrix to start from has the size of one method's factors, so it stays with that method.
        const bool shared = each.kind != InputKind::Numbers &&
                            std::ranges::count(engine_.method().inputs, each.key, &InputRole::key) > 0;
        const std::vector<Input> given = shared ? project.recipe.inputsOf(each.key) : std::vector<Input>();
        if (hasOwnSound(given)) {
            recipe.inputs[each.key] = each.many ? given : std::vector{given.front()};
            hasOwnSounds = true;
        } else if (shared && hasOwnSound(recipe.inputsOf(each.key))) {
            // The user has removed these sounds in the meantime.
            recipe.inputs.erase(each.key);
        }
        if (each.required && !recipe.inputs.contains(each.key)) {
            recipe.inputs[each.key] = example.inputsOf(each.key);
        }
    }
    return known || hasOwnSounds ? recipe : example;
}

void InputActions::switchTo(const Method& method, const InputRole* role, const Paths& paths) {
    Recipe recipe = recipeFor(method, role != nullptr);
    if (role != nullptr) {
        add(recipe, *role, paths);
    }
    engine_.startOver(std::move(recipe), "the change of method");
}

void InputActions::swap(const LoadedFile& file) {
    const std::vector<InputRole>& roles = engine_.method().inputs;
    const bool isSecond = file.place.role == roles[1].key;
    // While other sounds or another method are being loaded, the response still has the old ones.
    if (!isSecond &&
        (!engine_.showsDocumentsInputs() || engine_.response()->prepared->inputs.at(roles[1].key).empty())) {
        return;
    }
    const LoadedFile other = isSecond ? file : engine_.response()->prepared->inputs.at(roles[1].key).front();
    Recipe recipe = engine_.document().recipe();
    if (other.place.input >= recipe.inputsOf(roles[1].key).size()) {
        // A kept grain may play a sound that is no longer an input.
        return;
    }
    Input& first = recipe.inputs.at(roles[0].key).front();
    std::vector<Input>& seconds = recipe.inputs.at(roles[1].key);
    const std::optional<Interval> trim = recipe.editOf(other.place).trim;
    if (other.place.member.empty()) {
        std::swap(first, seconds.at(other.place.input));
    } else {
        // The file stays in its folder, where it is excluded.
        seconds.push_back(std::exchange(first, {other.path}));
        recipe.setEdit(other.place, {.excluded = true});
    }
    recipe.setEdit({roles[0].key}, {.trim = trim});
    engine_.startOver(recipe, "the swap");
}

void InputActions::askForFiles(const InputRole& role) {
    give(role, dialogs_.askToOpen("Choose the " + toQt(role.label), filterFor(role.kind), role.many));
}

std::optional<Input> InputActions::askToType(const InputRole& role, const Settings& settings, const QString& pasted) {
    std::shared_ptr<const LabelledMatrix> current;
    if (const Response* response = engine_.response(); response != nullptr && pasted.isEmpty()) {
        const LoadedInputs& loaded = response->prepared->inputs;
        current =
            loaded.contains(role.key) && !loaded.at(role.key).empty() ? loaded.at(role.key).front().matrix : nullptr;
    }
    TableDialog dialog("Type the " + toQt(role.label), current.get(),
                       role.labelsOf ? role.labelsOf(settings) : std::nullopt, dialogs_.window());
    dialog.paste(pasted);
    return dialog.exec() == QDialog::Accepted ? std::optional(Input::ofTypedTable(dialog.text())) : std::nullopt;
}

void InputActions::askForTable(const InputRole& role) {
    Recipe recipe = engine_.document().recipe();
    if (const std::optional<Input> typed = askToType(role, recipe.settings, {})) {
        recipe.inputs[role.key] = {*typed};
        engine_.startOver(std::move(recipe), "the typed table");
    }
}

void InputActions::pasteMatrix() {
    const Method& method = methodTaking(InputKind::Numbers, engine_);
    const InputRole& role = method.inputs.front();
    Recipe recipe = &method == &engine_.method() ? engine_.document().recipe() : recipeFor(method, false);
    if (const std::optional<Input> typed = askToType(role, recipe.settings, QGuiApplication::clipboard()->text())) {
        recipe.inputs[role.key] = {*typed};
        engine_.startOver(std::move(recipe), "the typed table");
    }
}

void InputActions::askForFolder(const InputRole& role) {
    give(role, dialogs_.askForFolder("Choose a Folder of " + toQt(role.label)));
}

bool InputActions::locate(const std::filesystem::path& missing) {
    const QString title = "Locate " + toQt(Input{missing}.name());
    const Paths found = missing.has_extension()
                            ? dialogs_.askToOpen(title, filterFor(kindByName({missing}).value_or(InputKind::Sound)))
                            : dialogs_.askForFolder(title);
    if (!found.empty()) {
        engine_.document().relocate(missing, found.front());
    }
    return !found.empty();
}

} // namespace tessera::ui
