#pragma once

#include "core/io/Sndfile.h"
#include "core/run/Worker.h"
#include "ui/export/FigureContent.h"
#include "ui/work/CallQueue.h"
#include "ui/work/Request.h"

namespace tessera::ui {

/// Writes the window's files on a thread of its own, so that the user can go on.
class Exporter : public QObject {
    Q_OBJECT

public:
    explicit Exporter(Index threads) : worker_(threads) {}

    [[nodiscard]] bool isBusy() const { return unfinished_ > 0; }

    /// Runs `job`, and says that `path` has been written. A failure goes to `onFailure` after it has been announced.
    void write(const std::filesystem::path& path, Worker::Job job, std::function<void(const QString&)> onFailure = {});
    /// The same for a job that needs the response's snapshot. `then` follows a success.
    void writeFrom(const Response& response, const std::filesystem::path& path,
                   std::function<void(const Snapshot&)> job, std::function<void()> then = {});
    void writeFigure(const Figure& figure, const std::filesystem::path& path);

    /// Makes the figure of a position out of its view.
    using Composer = std::function<Figure(View, Index position)>;
    void writeAnimation(const Response& response, const Settings& options, const std::string& panel, Composer compose,
                        const std::filesystem::path& path);

    /// Computes the panels of a choice, and hands over them or the reason why not.
    void fetchView(const Response& response, const Settings& options, const FigureChoice& choice,
                   std::function<void(View, QString failure)> receive);

signals:
    void started(const QString& path);
    void written(const QString& path);
    void failed(const QString& message);

private:
    struct Film;

    void begin(const std::filesystem::path& path);
    /// A failure ends the export. So does success, when `completed` is given.
    void enqueue(Worker::Job job, const std::filesystem::path& completed = {},
                 std::function<void(const QString&)> onFailure = {});
    void shoot(const std::shared_ptr<Film>& film, Index frame, const QImage& previous);

    int unfinished_ = 0;
    CallQueue calls_;
    Worker worker_;
};

} // namespace tessera::ui
