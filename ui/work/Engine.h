#pragma once

#include "ui/work/Document.h"
#include "ui/work/LiveSession.h"
#include "ui/work/Playback.h"
#include "ui/work/RequestHandler.h"

namespace tessera::ui {

/// How fast a run is walked through.
struct Pace {
    /// 0 for as fast as it can be computed.
    double stepsPerSecond = 8;
    /// Whether a step is one rule, and not a whole iteration.
    bool byRule = false;
};

/// Keeps the response and the sound in step with the document. It has one request in flight and remembers only the
/// latest.
class Engine : public QObject {
    Q_OBJECT

public:
    Engine(const Catalogue& catalogue, Index threads);

    [[nodiscard]] const Catalogue& catalogue() const { return catalogue_; }
    [[nodiscard]] const Method& method() const { return catalogue_.method(document_.recipe().method); }
    [[nodiscard]] Document& document() { return document_; }
    [[nodiscard]] Playback& playback() { return playback_; }
    [[nodiscard]] LiveSession& live() { return live_; }
    /// Null until there is something to show.
    [[nodiscard]] const Response* response() const { return response_ ? &*response_ : nullptr; }
    [[nodiscard]] bool isBusy() const { return busy_; }
    /// The recipe's settings, with the response's numbers for the automatic ones as far as there is a response.
    [[nodiscard]] Settings resolvedSettings() const;

    /// The position that is wished for, among the steps of the response.
    [[nodiscard]] Index position() const;
    /// These pause a run.
    void goTo(Index position);
    void stepByIteration(int direction);
    void stepByRule(int direction);

    [[nodiscard]] bool isRunning() const { return running_; }
    /// From the end it starts again.
    void setRunning(bool running);
    void setPace(Pace pace) { pace_ = pace; }
    /// Stops the work, and goes back to what is on show.
    void cancel();

    /// Renders something of the response, and plays it once.
    void audition(std::function<Sound(const Snapshot&)> make);
    /// Inspects a cell, and plays it where that is what a click on it means.
    void pick(const Pick& pick);

    /// Takes a recipe with other sounds, and runs it from the start.
    void startOver(Recipe recipe, const QString& what);

signals:
    void responseChanged();
    /// Whether it is busy or running.
    void activityChanged();
    void progressed(const tessera::Progress& progress);
    /// With the file, when one is to blame and the project still names it.
    void failed(const QString& message, const std::filesystem::path& missing);
    void warned(const std::vector<std::string>& sentences);

private:
    [[nodiscard]] Request currentRequest() const;
    void follow();
    void dispatch();
    void receive(Response response, bool onTheWay);
    void finish();
    void fail(const std::string& message, const std::filesystem::path& file);
    void scheduleAdvance();
    void advance();

    const Catalogue& catalogue_;
    Document document_;
    Playback playback_;
    LiveSession live_;
    std::optional<Response> response_;

    /// The latest that was sent. Replies to any other are dropped.
    std::optional<Request> request_;
    Index requestNumber_ = 0;
    Index opening_ = 0;
    bool busy_ = false;
    bool awaitingResponse_ = false;
    bool awaitingSounds_ = false;
    std::optional<Pick> clicked_;
    /// Lets a quick request finish before the next, so that scrubbing shows something.
    QTimer grace_;

    bool running_ = false;
    Pace pace_;
    QTimer advance_;
    QElapsedTimer sinceAdvance_;

    /// The worker's.
    QElapsedTimer sinceProgress_;
    RequestHandler handler_;
    CallQueue calls_;
    Worker worker_;
};

} // namespace tessera::ui
