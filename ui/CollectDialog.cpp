#include "ui/CollectDialog.h"

#include <QtWidgets>
#include <future>

namespace tessera::ui {

std::optional<CollectedInputs> collectBehindDialog(QWidget* window, const std::vector<Recipe>& recipes,
                                                   const Catalogue& catalogue, const std::filesystem::path& folder) {
    constexpr int steps = 1000;
    std::atomic<bool> cancelled = false;
    std::atomic<int> done = 0;
    std::future<CollectedInputs> copying = std::async(std::launch::async, [&] {
        const Context context(1, &cancelled,
                              [&done](const Progress& progress) { done = qRound(progress.fraction * (steps - 1)); });
        return collectSounds(recipes, catalogue, folder, context);
    });
    const auto isOver = [&copying](int milliseconds) {
        return copying.wait_for(std::chrono::milliseconds(milliseconds)) == std::future_status::ready;
    };
    // A quick copy needs no dialog.
    if (!isOver(200)) {
        QProgressDialog dialog("Copying the sounds…", "Cancel", 0, steps, window);
        dialog.setWindowTitle("Collect Sounds");
        QTimer timer;
        QObject::connect(&timer, &QTimer::timeout, &dialog, [&] { dialog.setValue(isOver(0) ? steps : done.load()); });
        timer.start(50);
        dialog.exec();
        cancelled = true;
    }
    try {
        return copying.get();
    } catch (const Cancelled&) {
        return std::nullopt;
    }
}

} // namespace tessera::ui
