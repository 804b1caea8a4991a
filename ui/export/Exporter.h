#pragma once

#include "core/run/Worker.h"
#include "ui/export/Animation.h"
#include "ui/export/Draft.h"
#include "ui/work/CallQueue.h"

namespace tessera::ui {

/// Writes the window's files on a thread of its own, so that the user can go on.
class Exporter : public QObject {
    Q_OBJECT

public:
    explicit Exporter(Index threads) : threads_(threads), worker_(threads) {}
    /// Cancels what is left.
    ~Exporter() override;
    Exporter(const Exporter&) = delete;
    Exporter& operator=(const Exporter&) = delete;

    [[nodiscard]] Index threads() const { return threads_; }
    [[nodiscard]] bool isBusy() const { return !unfinished_.empty(); }
    /// Stops the oldest export, which then fails and leaves no file. Those that wait behind it go on.
    void cancel();

    /// Runs `job`, and says that `path` has been written. A failure goes to `onFailure` after it has been announced.
    void write(const std::filesystem::path& path, Worker::Job job, std::function<void(const QString&)> onFailure = {});
    /// The same for a job that needs the draft's snapshot. `then` follows a success.
    void writeFrom(const Draft& draft, const std::filesystem::path& path, std::function<void(const Snapshot&)> job,
                   std::function<void()> then = {});
    /// For a job: tells the user where its export departs from what was asked.
    void remark(std::vector<std::string> sentences);

    /// `list` is for each frame.
    void writeAnimation(const Response& response, const Settings& viewOptions, const ShotList& list,
                        const FramePainter& painter, const std::filesystem::path& path);

    /// Takes shots for a figure, and hands over them or the reason why not.
    void fetchShots(const Response& response, const Settings& viewOptions, const ShotList& list,
                    std::function<void(std::vector<Shot>, QString failure)> receive);

signals:
    void started(const QString& path);
    void progressed(const tessera::Progress& progress);
    void written(const QString& path);
    void remarked(const std::vector<std::string>& sentences);
    void failed(const QString& message);

private:
    struct Film;

    /// One export, which may take several jobs.
    struct Order {
        std::filesystem::path path;
        std::function<void(const QString&)> onFailure;
        std::atomic<bool> cancelled = false;
    };
    using SharedOrder = std::shared_ptr<Order>;

    SharedOrder begin(const std::filesystem::path& path, std::function<void(const QString&)> onFailure = {});
    /// A failure ends the export. So does success, when the job `isLast`.
    void enqueue(const SharedOrder& order, Worker::Job job, bool isLast);
    void shoot(const std::shared_ptr<Film>& film, Index frame, const QImage& previous);

    Index threads_;
    std::deque<SharedOrder> unfinished_;
    CallQueue calls_;
    Worker worker_;
};

} // namespace tessera::ui
