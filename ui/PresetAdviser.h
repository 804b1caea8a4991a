#pragma once

#include "core/run/Worker.h"
#include "ui/work/CallQueue.h"
#include "ui/work/Engine.h"

namespace tessera::ui {

/// The demo's preset is for teaching. When a user's own sounds land on the untouched demo, this picks the preset that
/// the method advises. It starts with the advice for any sound, and changes that once the target has been listened to.
class PresetAdviser : public QObject {
    Q_OBJECT

public:
    /// The engine is its parent.
    explicit PresetAdviser(Engine& engine) : QObject(&engine), engine_(engine) {}

    /// Takes the document's recipe with other sounds, and runs it from the start. `what` completes "Undo …".
    void startWith(Recipe recipe, const QString& what);
    /// Gives the document the demo's preset back, and keeps its sounds.
    void takeBack();

    [[nodiscard]] bool isListening() const { return listenings_ > 0; }

signals:
    /// `wayBack` is the label for a button that calls takeBack.
    void advised(const QString& message, const QString& wayBack);

private:
    [[nodiscard]] const Recipe& demo() const { return engine_.catalogue().examples.front().recipe; }
    [[nodiscard]] bool isUntouched() const;
    void follow(const PresetAdvice& advice, const Recipe& withSounds, const QString& what);
    void listen(const std::filesystem::path& target, const Recipe& before, const QString& what);

    Engine& engine_;
    /// The recipe as the latest advice left it.
    std::optional<Recipe> advised_;
    int listenings_ = 0;
    CallQueue replies_;
    Worker worker_{1};
};

} // namespace tessera::ui
