#include "ui/controls/StepBar.h"

#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Timeline.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// It is wide enough for every position, so that the timeline keeps its length under the pointer.
class PositionLabel : public QLabel {
public:
    PositionLabel() { setTextFormat(Qt::PlainText); }

    void display(const Response* response) {
        longest_ = response == nullptr
                       ? ""
                       : toQt(describePosition(response->steps(), response->run().lastPosition())) + ", WW";
        setText(response == nullptr ? "" : toQt(describePosition(response->steps(), response->position)));
    }

    [[nodiscard]] QSize sizeHint() const override {
        return QLabel::sizeHint().expandedTo({fontMetrics().horizontalAdvance(longest_), 0});
    }

private:
    QString longest_;
};

QComboBox* speedBox(Engine& engine) {
    const std::vector<std::pair<QString, Pace>> paces{{"A rule in 3 s", {1.0 / 3, true}},
                                                      {"1 rule/s", {1, true}},
                                                      {"4 rules/s", {4, true}},
                                                      {"1 iteration/s", {1}},
                                                      {"3 iterations/s", {3}},
                                                      {"8 iterations/s", {}},
                                                      {"Full speed", {0}}};
    auto* box = named(new QComboBox, "Running speed");
    box->setToolTip("How fast Run walks through the steps");
    box->setFocusPolicy(Qt::TabFocus);
    for (const auto& [name, pace] : paces) {
        box->addItem(name);
    }
    box->setCurrentIndex(box->count() - 2);
    QObject::connect(box, &QComboBox::currentIndexChanged, &engine,
                     [&engine, paces](int index) { engine.setPace(paces.at(static_cast<Index>(index)).second); });
    return box;
}

} // namespace

StepBar::StepBar(Engine& engine, QMenu& menu, std::function<void()> escape) {
    QAction* run =
        addCommand(menu, {"Run", Qt::CTRL | Qt::Key_R, "run"}, [&engine] { engine.setRunning(!engine.isRunning()); });
    addCommand(menu, {"Cancel", Qt::Key_Escape}, [&engine, escape = std::move(escape)] {
        if (engine.isBusy() || engine.isRunning()) {
            engine.cancel();
        } else {
            escape();
        }
    });
    menu.addSeparator();
    const std::array buttons{
        addCommand(menu, {"First Iteration", Qt::Key_Home, "first"}, [&engine] { engine.goTo(0); }),
        addCommand(menu, {"Previous Iteration", Qt::Key_Left, "previous-iteration"},
                   [&engine] { engine.stepByIteration(-1); }),
        addCommand(menu, {"Previous Rule", Qt::SHIFT | Qt::Key_Left, "previous"}, [&engine] { engine.stepByRule(-1); }),
        run,
        addCommand(menu, {"Next Rule", Qt::SHIFT | Qt::Key_Right, "next"}, [&engine] { engine.stepByRule(1); }),
        addCommand(menu, {"Next Iteration", Qt::Key_Right, "next-iteration"}, [&engine] { engine.stepByIteration(1); }),
        addCommand(menu, {"Last Iteration", Qt::Key_End, "last"}, [&engine] { engine.goTo(~Index{0}); })};

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(6, 0, 8, 0);
    row->setSpacing(1);
    for (QAction* action : buttons) {
        QToolButton* button = buttonFor(action);
        if (action == run) {
            button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
            button->setMinimumWidth(74);
        }
        row->addWidget(button);
    }
    auto* timeline = new Timeline;
    auto* where = named(new PositionLabel, "Position");
    for (QWidget* widget : std::array<QWidget*, 3>{timeline, where, speedBox(engine)}) {
        row->addSpacing(8);
        row->addWidget(widget);
    }

    connect(timeline, &Timeline::valueChanged, &engine,
            [&engine](int position) { engine.goTo(static_cast<Index>(position)); });
    const auto refresh = [&engine, timeline, where] {
        const Response* response = engine.response();
        const QSignalBlocker quiet(timeline);
        timeline->setRun(response == nullptr ? nullptr : response->prepared->run);
        timeline->setValue(static_cast<int>(engine.position()));
        where->display(response);
    };
    connect(&engine, &Engine::responseChanged, this, refresh);
    connect(&engine.document(), &Document::changed, this, refresh);
    connect(&engine, &Engine::activityChanged, this, [&engine, run] {
        run->setText(engine.isRunning() ? "Pause" : "Run");
        run->setIcon(icon(engine.isRunning() ? "pause" : "run"));
    });
}

} // namespace tessera::ui
