#pragma once

#include <QWidget>

class QMenu;

namespace tessera::ui {

class Engine;

/// Time travel: the buttons, the timeline and the running speed. It adds its commands to `menu`.
class StepBar : public QWidget {
public:
    StepBar(Engine& engine, QMenu& menu);
};

} // namespace tessera::ui
