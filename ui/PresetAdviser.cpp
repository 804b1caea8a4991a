#include "ui/PresetAdviser.h"

#include "core/storage/codecs/SoundFile.h"
#include "ui/Strings.h"

namespace tessera::ui {
namespace {

/// Enough to get past an intro, and decoded in a moment.
constexpr double listenedSeconds = 60;

PresetAdvice adviceOn(Sound sound, const Method& method, const Context& context) {
    return method.advisePreset(*recordingOf(share(std::move(sound)), 0), context);
}

Recipe withPreset(const Recipe& recipe, const Method& method, const std::string& preset) {
    Recipe changed = recipe;
    changed.preset = preset;
    changed.settings = method.recipe(preset).settings;
    return changed;
}

QString labelOfPreset(const Method& method, const std::string& key) {
    return toQt(std::ranges::find(method.presets, key, &Preset::key)->label);
}

} // namespace

bool PresetAdviser::isUntouched() const {
    const Recipe& recipe = engine_.document().recipe();
    const std::string& first = engine_.method().inputs.front().key;
    // Sources may come before the target, and then there is still something to listen to.
    return engine_.document().path().empty() &&
           (recipe == demo() || (recipe == advised_ && recipe.inputsOf(first) == demo().inputsOf(first)));
}

void PresetAdviser::startWith(Recipe recipe, const QString& what) {
    const Method& method = engine_.method();
    if (!method.advisePreset || !isUntouched()) {
        engine_.startOver(std::move(recipe), what);
        return;
    }
    const Recipe before = engine_.document().recipe();
    follow(adviceOn({}, method, Context(1)), recipe, what);
    if (const std::vector<Input> targets = recipe.inputsOf(method.inputs.front().key);
        !targets.empty() && targets.front().builtIn.empty()) {
        listen(targets.front().path, before, what);
    }
}

void PresetAdviser::follow(const PresetAdvice& advice, const Recipe& withSounds, const QString& what) {
    const Method& method = engine_.method();
    advised_ = withPreset(withSounds, method, advice.preset);
    engine_.startOver(*advised_, what);
    emit advised("The preset is now " + labelOfPreset(method, advice.preset) + ". " + toQt(advice.reason),
                 "Back to " + labelOfPreset(method, demo().preset));
}

void PresetAdviser::listen(const std::filesystem::path& target, const Recipe& before, const QString& what) {
    const Method& method = engine_.method();
    const auto receive = [this, &method, before, what, role = method.inputs.front().key,
                          target](const PresetAdvice& advice) {
        const Recipe now = engine_.document().recipe();
        // More sources may have come in the meantime. Any other change is the user's own choice.
        const std::vector<Input> targets = now.inputsOf(role);
        if (!advised_ || now.method != method.key || now.settings != advised_->settings || targets.empty() ||
            targets.front().path != target || advice.preset == now.preset) {
            return;
        }
        // The second thought is no step of its own for Undo.
        const bool replaces = now == *advised_ && engine_.document().withdrawTo(before);
        follow(advice, now, replaces ? what : "the preset");
    };
    ++listenings_;
    worker_.enqueue(
        [this, &method, target, receive](Context& context) {
            const PresetAdvice advice =
                adviceOn(readOpening(InputFile(target), listenedSeconds, context), method, context);
            replies_.post([this, receive, advice] {
                --listenings_;
                receive(advice);
            });
        },
        // The engine reads the same file, and tells the user what is wrong with it.
        [this](const std::string& /*message*/) { replies_.post([this] { --listenings_; }); });
}

void PresetAdviser::takeBack() {
    advised_.reset();
    engine_.document().edit(withPreset(engine_.document().recipe(), engine_.method(), demo().preset), "the preset");
}

} // namespace tessera::ui
