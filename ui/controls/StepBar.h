#pragma once

#include <QWidget>
#include <functional>

class QMenu;

namespace tessera::ui {

class Engine;

/// Time travel: the buttons, the timeline and the running speed. It adds its commands to `menu`.
class StepBar : public QWidget {
public:
    /// Esc calls `escape` when there is no work to cancel.
    StepBar(Engine& engine, QMenu& menu, std::function<void()> escape);
};

} // namespace tessera::ui
