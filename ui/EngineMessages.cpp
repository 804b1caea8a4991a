#include "ui/EngineMessages.h"

#include "core/run/Canvas.h"
#include "ui/Strings.h"
#include "ui/Wording.h"

namespace tessera::ui {

using Topic = MessageBar::Topic;

EngineMessages::EngineMessages(Engine& engine, InputActions& inputs, MessageBar& messages)
    : engine_(engine), inputs_(inputs), messages_(messages) {
    messages.setWording([this](const QString& text) { return reword(text); });
    connect(&engine, &Engine::failed, this, &EngineMessages::fail);
    connect(&engine, &Engine::warned, this, &EngineMessages::warn);
    connect(&engine, &Engine::responseChanged, this, &EngineMessages::followResponse);
    connect(&engine.document(), &Document::changed, this, &EngineMessages::followDocument);
    connect(&engine.document(), &Document::replaced, this, [this] {
        recipe_ = engine_.document().recipe();
        for (const Topic topic : {Topic::Attempt, Topic::Saving, Topic::Export, Topic::Result, Topic::Inputs}) {
            messages_.withdraw(topic);
        }
    });
    connect(&inputs.adviser(), &PresetAdviser::advised, this, [this](const QString& message, const QString& wayBack) {
        messages_.say(Topic::Attempt, message, wayBack, [this] { inputs_.adviser().takeBack(); });
    });
    connect(&engine.playback(), &Playback::failed, this,
            [this](const QString& why) { messages_.say(Topic::Playback, why); });
    connect(&engine.playback(), &Playback::changed, this, [this] {
        if (engine_.playback().isPlaying()) {
            messages_.withdraw(Topic::Playback);
        }
    });
}

QString EngineMessages::reword(const QString& text) const {
    std::vector<std::filesystem::path> paths;
    for (const auto& [role, inputs] : engine_.document().recipe().inputs) {
        std::ranges::transform(inputs, std::back_inserter(paths), &Input::path);
    }
    if (const Response* response = engine_.response()) {
        for (const auto& [role, files] : response->prepared->decoded) {
            std::ranges::transform(files, std::back_inserter(paths), &LoadedFile::path);
        }
    }
    return inWindowWords(text, engine_.method(), engine_.catalogue(), paths);
}

void EngineMessages::fail(const QString& message, const std::filesystem::path& missing) {
    recipe_ = engine_.document().recipe();
    lacksResult_ = engine_.response() == nullptr || engine_.response()->recipe != recipe_ || !missing.empty();
    messages_.say(Topic::Result, message, missing.empty() ? "" : "Locate…", [this, message, missing] {
        if (!inputs_.locate(missing)) {
            fail(message, missing);
        }
    });
}

void EngineMessages::warn(const std::vector<std::string>& sentences) {
    warnings_ = sentences;
    changes_ = sentences;
    if (const Response* response = engine_.response()) {
        warnedOf_ = response->prepared->fingerprints;
        for (const std::string& warning : response->prepared->warnings) {
            std::erase(changes_, warning);
        }
    }
    messages_.sayAll(Topic::Inputs, sentences);
}

void EngineMessages::followDocument() {
    if (recipe_ != engine_.document().recipe()) {
        const Recipe former = std::exchange(recipe_, engine_.document().recipe());
        messages_.withdraw(Topic::Attempt);
        messages_.withdraw(Topic::Result);
        const InputRole& role = engine_.method().inputs.front();
        if (outdatesPaint(former, recipe_, role.key) && withoutPaint(recipe_) == recipe_) {
            messages_.say(Topic::Attempt, "What you painted or edited was for the former " +
                                              toQt(role.label).toLower() +
                                              ", and has gone with it. Undo brings both back.");
        } else if (former.method == recipe_.method && former.piece.arranged && !recipe_.piece.arranged &&
                   former.piece.kept && former.piece.kept->solvedFor.inputsOf(role.key) != recipe_.inputsOf(role.key)) {
            messages_.say(Topic::Attempt, "The sections, the curve and the pins were for the former " +
                                              toQt(role.label).toLower() +
                                              ", and have gone with it. Undo brings them back.");
        }
    }
}

void EngineMessages::followResponse() {
    const Response* response = engine_.response();
    if (response == nullptr) {
        return;
    }
    if (lacksResult_ && response->recipe == recipe_) {
        lacksResult_ = false;
        messages_.withdraw(Topic::Result);
    }
    const Prepared& loaded = *response->prepared;
    const bool stillLoaded = std::ranges::includes(loaded.fingerprints, warnedOf_);
    const bool anyHolds = std::ranges::any_of(
        warnings_, [&](const std::string& warning) { return std::ranges::count(loaded.warnings, warning) > 0; });
    // When only some of the warnings still hold, the engine sends those anew.
    if (!anyHolds && (changes_.empty() || !stillLoaded)) {
        messages_.withdraw(Topic::Inputs);
    }
}

} // namespace tessera::ui
