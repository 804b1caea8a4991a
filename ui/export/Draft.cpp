#include "ui/export/Draft.h"

#include "core/base/Error.h"
#include "core/run/Worker.h"
#include "ui/work/CallQueue.h"

#include <QtWidgets>

namespace tessera::ui {

bool Draft::measure(QWidget* window, Index threads, const std::function<void(const Snapshot&)>& job) const {
    QEventLoop briefly;
    QProgressDialog waiting("Working out the size of the export.", "Do not export", 0, 0, window);
    waiting.setWindowTitle("Export");
    // Empty once the job has succeeded.
    std::optional<std::string> failure;
    CallQueue calls;
    const auto end = [&](const std::string& message) {
        calls.post([&, message] {
            failure = message;
            briefly.quit();
            waiting.accept();
        });
    };
    Worker worker(threads);
    worker.enqueue(
        [&](Context& context) {
            job(snapshot(context));
            end({});
        },
        end);
    // A dialog for a quick job would only flash.
    QTimer::singleShot(std::chrono::milliseconds(400), &briefly, &QEventLoop::quit);
    briefly.exec(QEventLoop::ExcludeUserInputEvents);
    if (!failure) {
        waiting.exec();
    }
    if (failure && !failure->empty()) {
        throw Error(*failure);
    }
    return failure.has_value();
}

} // namespace tessera::ui
