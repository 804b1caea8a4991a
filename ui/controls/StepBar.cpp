#include "ui/controls/StepBar.h"

#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Timeline.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Workbench.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

QComboBox* speedBox(Workbench& workbench) {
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
    QObject::connect(box, &QComboBox::currentIndexChanged, &workbench,
                     [&workbench, paces](int index) { workbench.setPace(paces.at(static_cast<Index>(index)).second); });
    return box;
}

} // namespace

StepBar::StepBar(Workbench& workbench, QMenu& menu) {
    Workbench* bench = &workbench;
    QAction* run =
        addCommand(menu, {"Run", Qt::CTRL | Qt::Key_R, "run"}, [bench] { bench->setRunning(!bench->isRunning()); });
    addCommand(menu, {"Cancel", Qt::Key_Escape}, [bench] { bench->cancel(); });
    menu.addSeparator();
    const std::array buttons{
        addCommand(menu, {"First Iteration", Qt::Key_Home, "first"}, [bench] { bench->goTo(0); }),
        addCommand(menu, {"Previous Iteration", Qt::Key_Left, "previous-iteration"},
                   [bench] { bench->stepByIteration(-1); }),
        addCommand(menu, {"Previous Rule", Qt::SHIFT | Qt::Key_Left, "previous"}, [bench] { bench->stepByRule(-1); }),
        run,
        addCommand(menu, {"Next Rule", Qt::SHIFT | Qt::Key_Right, "next"}, [bench] { bench->stepByRule(1); }),
        addCommand(menu, {"Next Iteration", Qt::Key_Right, "next-iteration"}, [bench] { bench->stepByIteration(1); }),
        addCommand(menu, {"Last Iteration", Qt::Key_End, "last"}, [bench] { bench->goTo(~Index{0}); })};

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
    QLabel* where = named(plainLabel(), "Position");
    for (QWidget* widget : std::array<QWidget*, 3>{timeline, where, speedBox(workbench)}) {
        row->addSpacing(8);
        row->addWidget(widget);
    }

    connect(timeline, &Timeline::valueChanged, bench,
            [bench](int position) { bench->goTo(static_cast<Index>(position)); });
    const auto refresh = [bench, timeline, where] {
        const Scene* scene = bench->scene();
        const QSignalBlocker quiet(timeline);
        timeline->setRun(scene == nullptr ? nullptr : scene->prepared->run);
        timeline->setValue(static_cast<int>(bench->position()));
        where->setText(scene == nullptr ? "" : toQt(describePosition(scene->steps(), scene->position)));
        if (scene != nullptr) {
            // Wide enough for every position, so that the timeline keeps its length under the pointer.
            where->setMinimumWidth(where->fontMetrics().horizontalAdvance(
                toQt(describePosition(scene->steps(), scene->run().lastPosition())) + ", WW"));
        }
    };
    connect(bench, &Workbench::sceneChanged, this, refresh);
    connect(&bench->document(), &Document::changed, this, refresh);
    connect(bench, &Workbench::activityChanged, this, [bench, run] {
        run->setText(bench->isRunning() ? "Pause" : "Run");
        run->setIcon(icon(bench->isRunning() ? "pause" : "run"));
    });
}

} // namespace tessera::ui
