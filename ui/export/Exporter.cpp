#include "ui/export/Exporter.h"

#include "ui/Strings.h"

namespace tessera::ui {
namespace {

/// A session of the exporter's own, which starts from what the scene has.
Session sessionOf(const Scene& scene) {
    Session session(scene.prepared->run, 0);
    if (!scene.comparing) {
        session.adopt(scene.position, scene.state, scene.trace);
    }
    return session;
}

} // namespace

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

void Exporter::enqueue(Worker::Job job, const std::filesystem::path& completed) {
    const auto end = [this](void (Exporter::*signal)(const QString&), const std::string& text) {
        courier_.post([this, signal, text] {
            --unfinished_;
            (this->*signal)(toQt(text));
        });
    };
    worker_.enqueue(
        [job = std::move(job), completed, end](Context& context) {
            job(context);
            if (!completed.empty()) {
                end(&Exporter::written, completed);
            }
        },
        [end](const std::string& message) { end(&Exporter::failed, message); });
}

void Exporter::writeFrom(const Scene& scene, const std::filesystem::path& path,
                         std::function<void(const Moment&)> write, std::function<void()> then) {
    begin(path);
    enqueue(
        [this, scene, write = std::move(write), then = std::move(then)](Context& context) {
            Session session = sessionOf(scene);
            write(session.at(scene.position, context));
            if (then) {
                courier_.post(then);
            }
        },
        path);
}

void Exporter::writeFigure(const Figure& figure, const std::filesystem::path& path) {
    auto write = prepareFigureFile(figure, path);
    begin(path);
    enqueue([write = std::move(write)](Context& /*context*/) { write(); }, path);
}

void Exporter::writeAnimation(const Scene& scene, const Settings& options, const std::string& panel, Composer compose,
                              const std::filesystem::path& path) {
    begin(path);
    shoot(std::make_shared<Film>(Film{
              sessionOf(scene), Animation(scene.steps(), scene.position), options, {panel}, std::move(compose), path}),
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
            courier_.post([this, film, frame, position,
                           view = chosenView(film->session.at(position, context), film->options, film->choice)] {
                shoot(film, frame + 1, film->compose(view, position).image(Animation::dpi));
            });
        },
        last ? film->path : std::filesystem::path());
}

void Exporter::fetchView(const Scene& scene, const Settings& options, const FigureChoice& choice,
                         std::function<void(View, QString)> receive) {
    const auto reply = [this, receive = std::move(receive)](const View& view, const std::string& failure) {
        courier_.post([receive, view, failure] { receive(view, toQt(failure)); });
    };
    worker_.enqueue(
        [scene, options, choice, reply](Context& context) {
            Session session = sessionOf(scene);
            reply(chosenView(session.at(scene.position, context), options, choice), {});
        },
        [reply](const std::string& message) { reply({}, message); });
}

} // namespace tessera::ui
