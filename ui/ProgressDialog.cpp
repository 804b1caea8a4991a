#include "ui/ProgressDialog.h"

#include "core/base/Error.h"

#include <QtWidgets>
#include <future>

namespace tessera::ui {

bool workBehindDialog(QWidget* window, const QString& title, const std::function<void(Context&)>& work) {
    constexpr int steps = 1000;
    std::atomic<bool> cancelled = false;
    std::atomic<int> done = 0;
    QElapsedTimer sinceStart;
    sinceStart.start();
    std::future<void> working = std::async(std::launch::async, [&] {
        Context context(1, &cancelled,
                        [&done](const Progress& progress) { done = qRound(progress.fraction * (steps - 1)); });
        work(context);
    });
    const auto isOver = [&working](int milliseconds) {
        return working.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::ready;
    };
    if (!isOver(200)) {
        QProgressDialog dialog("Copying the files…", "Cancel", 0, steps, window);
        dialog.setWindowTitle(title);
        QTimer timer;
        QObject::connect(&timer, &QTimer::timeout, &dialog, [&] {
            if (const int now = done; now > steps / 20) {
                const qint64 secondsLeft = 1 + sinceStart.elapsed() * (steps - now) / now / 1000;
                dialog.setLabelText(QString("Copying the files, about %1 s left…").arg(secondsLeft));
            }
            dialog.setValue(isOver(0) ? steps : done.load());
        });
        timer.start(50);
        dialog.exec();
        cancelled = true;
    }
    try {
        working.get();
        return true;
    } catch (const Cancelled&) {
        return false;
    }
}

} // namespace tessera::ui
