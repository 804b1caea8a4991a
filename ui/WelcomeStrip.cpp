#include "ui/WelcomeStrip.h"

#include "ui/InputActions.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

void playResult(Engine& engine) {
    engine.complete();
    engine.playback().chooseResult();
    engine.playback().setPlaying(true);
}

/// One dialog for each sound that the method needs, until the user cancels.
void askForOwnSounds(Engine& engine, InputActions& inputs) {
    for (const InputRole& role : engine.method().inputs) {
        if (role.required) {
            const std::vector<Input> before = engine.document().recipe().inputsOf(role.key);
            inputs.askForFiles(role);
            if (engine.document().recipe().inputsOf(role.key) == before) {
                return;
            }
        }
    }
}

} // namespace

WelcomeStrip::WelcomeStrip(Engine& engine, InputActions& inputs, std::function<void()> takeFirstLesson) {
    named(this, "Welcome");
    QLabel* words = wrappingLabel(
        plainLabel("Tessera is rebuilding one sound, the target V, from short frames of another, the source W. "
                   "The activations H say which frame plays when, so that the mosaic comes close to the target: "
                   "V\u00a0≈\u00a0WH."));
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(10, 6, 6, 6);
    grid->setVerticalSpacing(4);
    grid->addWidget(named(words, "Welcome text"), 0, 0, 1, 4);
    grid->addWidget(iconButton("close", "Close the welcome", this, [this] { hide(); }), 0, 4, Qt::AlignTop);
    grid->addWidget(pushButton("Hear it", this, [&engine] { playResult(engine); }), 1, 0);
    grid->addWidget(pushButton("Take the first lesson", this, std::move(takeFirstLesson)), 1, 1);
    grid->addWidget(pushButton("Use your own sounds…", this, [&engine, &inputs] { askForOwnSounds(engine, inputs); }),
                    1, 2);
    grid->setColumnStretch(3, 1);
    hide();

    connect(&engine.document(), &Document::replaced, this, &QWidget::hide);
    connect(&engine.document(), &Document::changed, this, [this, &engine] {
        const Recipe& demo = engine.catalogue().examples.front().recipe;
        if (engine.document().recipe().method != demo.method || engine.document().recipe().inputs != demo.inputs) {
            hide();
        }
    });
}

} // namespace tessera::ui
