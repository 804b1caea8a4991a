#include "ui/export/Exporter.h"

#include "core/base/Error.h"
#include "core/storage/files/OutputFile.h"
#include "ui/Strings.h"

namespace tessera::ui {

struct Exporter::Film {
    Session session;
    Animation animation;
    Settings viewOptions;
    ShotList list;
    FramePainter painter;
    SharedOrder order;
};

Exporter::~Exporter() {
    for (const SharedOrder& order : unfinished_) {
        order->cancelled = true;
    }
}

void Exporter::cancel() {
    if (isBusy()) {
        unfinished_.front()->cancelled = true;
    }
}

Exporter::SharedOrder Exporter::begin(const std::filesystem::path& path,
                                      std::function<void(const QString&)> onFailure) {
    SharedOrder order = unfinished_.emplace_back(std::make_shared<Order>());
    order->path = path;
    order->onFailure = std::move(onFailure);
    emit started(toQt(path.string()));
    return order;
}

void Exporter::enqueue(const SharedOrder& order, Worker::Job job, bool isLast) {
    const auto fail = [this, order](const std::string& message) {
        calls_.post([this, order, message] {
            std::erase(unfinished_, order);
            emit failed(toQt(message));
            if (order->onFailure) {
                order->onFailure(toQt(message));
            }
        });
    };
    const auto run = [this, order, job = std::move(job), isLast](Context& /*workers*/) {
        // With a context of its own, an export can be cancelled alone.
        Context context(threads_, &order->cancelled, [this](const Progress& progress) {
            calls_.post([this, progress] { emit progressed(progress); });
        });
        try {
            job(context);
        } catch (const Cancelled&) {
            throw Error("The export was cancelled, and nothing was written.");
        }
        if (isLast) {
            calls_.post([this, order] {
                std::erase(unfinished_, order);
                emit written(toQt(order->path.string()));
            });
        }
    };
    worker_.enqueue(run, fail);
}

void Exporter::write(const std::filesystem::path& path, Worker::Job job,
                     std::function<void(const QString&)> onFailure) {
    enqueue(begin(path, std::move(onFailure)), std::move(job), true);
}

void Exporter::writeFrom(const Draft& draft, const std::filesystem::path& path,
                         std::function<void(const Snapshot&)> job, std::function<void()> then) {
    write(path, [this, draft, job = std::move(job), then = std::move(then)](Context& context) {
        job(draft.snapshot(context));
        if (then) {
            calls_.post(then);
        }
    });
}

void Exporter::remark(std::vector<std::string> sentences) {
    calls_.post([this, sentences = std::move(sentences)] { emit remarked(sentences); });
}

void Exporter::writeAnimation(const Response& response, const Settings& viewOptions, const ShotList& list,
                              const FramePainter& painter, const std::filesystem::path& path) {
    shoot(std::make_shared<Film>(Film{response.session(0), Animation(response.steps(), response.position), viewOptions,
                                      list, painter, begin(path)}),
          0, {});
}

/// The worker encodes a frame and computes the next view. The window's thread paints that, and so on in turn.
void Exporter::shoot(const std::shared_ptr<Film>& film, Index frame, const QImage& previous) {
    const bool last = frame == film->animation.positions().size();
    enqueue(
        film->order,
        [this, film, frame, previous, last](Context& context) {
            context.report("Drawing the animation", frame, film->animation.positions().size());
            if (frame > 0) {
                film->animation.addFrame(previous);
            }
            if (last) {
                writeAtomically(film->order->path, {film->animation.finish()});
                return;
            }
            const Snapshot snapshot = film->session.at(film->animation.positions()[frame], context);
            calls_.post([this, film, frame, shot = takeShots(snapshot, film->viewOptions, film->list).front()] {
                shoot(film, frame + 1, film->painter(shot));
            });
        },
        last);
}

void Exporter::fetchShots(const Response& response, const Settings& viewOptions, const ShotList& list,
                          std::function<void(std::vector<Shot>, QString)> receive) {
    const auto reply = [this, receive = std::move(receive)](const std::vector<Shot>& shots,
                                                            const std::string& failure) {
        calls_.post([receive, shots, failure] { receive(shots, toQt(failure)); });
    };
    worker_.enqueue(
        [response, viewOptions, list, reply](Context& context) {
            Session session = response.session(0);
            reply(takeShots(session.at(response.position, context), viewOptions, list), {});
        },
        [reply](const std::string& message) { reply({}, message); });
}

} // namespace tessera::ui
