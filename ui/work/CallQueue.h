#pragma once

#include <QObject>
#include <deque>
#include <functional>
#include <mutex>

namespace tessera::ui {

/// Carries calls from a worker to the window's thread. Declare it before the worker, so that it outlives it.
/// The calls travel under a mutex of ours, which ThreadSanitizer can see, and not inside Qt's events.
class CallQueue : public QObject {
public:
    void post(std::function<void()> call);

protected:
    void customEvent(QEvent* event) override;

private:
    std::mutex mutex_;
    std::deque<std::function<void()>> calls_;
};

} // namespace tessera::ui
