#pragma once

#include <QElapsedTimer>
#include <QStatusBar>

namespace tessera::ui {

class Engine;

/// The read-out under the pointer, and a long job's progress, time left and cancel button.
class StatusBar : public QStatusBar {
public:
    explicit StatusBar(Engine& engine);

private:
    QElapsedTimer sinceBusy_;
    QElapsedTimer sinceActivity_;
    std::string activity_;
    double firstFraction_ = 0;
};

} // namespace tessera::ui
