#include "ui/export/Exporter.h"

#include "ui/Strings.h"

namespace tessera::ui {

struct Exporter::Film {
    Session session;
    Animation animation;
    Settings options;
    FigureChoice choice;
    Composer compose;
    std::filesystem::path path;
};

void Exporter::begin(const std::filesystem::path& path) {
    ++unfinished_;
    emit started(toQt(path));
}

void Exporter::enqueue(Worker::Job job, const std::filesystem::path& completed,
                       std::function<void(const QString&)> onFailure) {
    const auto run = [this, job = std::move(job), completed](Context& context) {
        job(context);
        if (!completed.empty()) {
            calls_.post([this, completed] {
                --unfinished_;
                emit written(toQt(completed));
            });
        }
    };
    worker_.enqueue(run, [this, onFailure = std::move(onFailure)](const std::string& message) {
        calls_.post([this, onFailure, message] {
            --unfinished_;
            emit failed(toQt(message));
            if (onFailure) {
                onFailure(toQt(message));
            }
        });
    });
}

void Exporter::write(const std::filesystem::path& path, Worker::Job job,
                     std::function<void(const QString&)> onFailure) {
    begin(path);
    enqueue(std::move(job), path, std::move(onFailure));
}

void Exporter::writeFrom(const Response& response, const std::filesystem::path& path,
                         std::function<void(const Snapshot&)> job, std::function<void()> then) {
    write(path, [this, response, job = std::move(job), then = std::move(then)](Context& context) {
        Session session = response.session(0);
        job(session.at(response.position, context));
        if (then) {
            calls_.post(then);
        }
    });
}

void Exporter::writeFigure(const Figure& figure, const std::filesystem::path& path) {
    write(path, [job = prepareFigureFile(figure, path)](Context& /*context*/) { job(); });
}

void Exporter::writeAnimation(const Response& response, const Settings& options, const std::string& panel,
                              Composer compose, const std::filesystem::path& path) {
    begin(path);
    shoot(std::make_shared<Film>(Film{response.session(0),
                                      Animation(response.steps(), response.position),
                                      options,
                                      {panel},
                                      std::move(compose),
                                      path}),
          0, {});
}

/// The worker encodes a frame and computes the next view. The window's thread paints that, and so on in turn.
void Exporter::shoot(const std::shared_ptr<Film>& film, Index frame, const QImage& previous) {
    const bool last = frame == film->animation.positions().size();
    enqueue(
        [this, film, frame, previous, last](Context& context) {
            if (frame > 0) {
                film->animation.addFrame(previous);
            }
            if (last) {
                film->animation.save(film->path);
                return;
            }
            const Index position = film->animation.positions()[frame];
            calls_.post([this, film, frame, position,
                         view = chosenView(film->session.at(position, context), film->options, film->choice)] {
                shoot(film, frame + 1, film->compose(view, position).image(Animation::dpi));
            });
        },
        last ? film->path : std::filesystem::path());
}

void Exporter::fetchView(const Response& response, const Settings& options, const FigureChoice& choice,
                         std::function<void(View, QString)> receive) {
    const auto reply = [this, receive = std::move(receive)](const View& view, const std::string& failure) {
        calls_.post([receive, view, failure] { receive(view, toQt(failure)); });
    };
    worker_.enqueue(
        [response, options, choice, reply](Context& context) {
            Session session = response.session(0);
            reply(chosenView(session.at(response.position, context), options, choice), {});
        },
        [reply](const std::string& message) { reply({}, message); });
}

} // namespace tessera::ui
