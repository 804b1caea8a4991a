#pragma once

#include "core/storage/files/Overwriting.h"
#include "ui/work/Document.h"
#include "ui/work/Executor.h"
#include "ui/work/Playback.h"
#include "ui/work/RequestHandler.h"

namespace tessera::ui {

class LiveSession;

/// How fast a run is walked through.
struct Pace {
    /// 0 for as fast as it can be computed.
    double stepsPerSecond = 8;
    /// Whether a step is one rule, and not a whole iteration.
    bool byRule = false;
};

/// Keeps the picture and the sound in step with the document.
///
/// It has one request at a time, and drops the replies to any other. A picture or a sound may be shown early, but only
/// a whole Result is committed. A cancel or a failure goes back to that result, and takes the document with it. So at
/// rest the window has either the result of its document or nothing.
class Engine : public QObject {
    Q_OBJECT

public:
    /// How far the request has come.
    enum class Phase {
        Resting,
        /// The engine is changing the document itself, and makes no request of a half-made change.
        Editing,
        /// What is drawn and heard may be old, a picture from along the way, or a preview.
        Solving,
        /// The picture is on show, and its sound is being made.
        Rendering,
        /// The result is committed, and the rest of its curves are being measured.
        Measuring,
    };

    Engine(const Catalogue& catalogue, Index threads);
    /// A job that has shown nothing for as long as `patience` shows where it is. `threads` are for live input.
    Engine(const Catalogue& catalogue, std::unique_ptr<Executor> executor, std::chrono::milliseconds patience,
           Index threads);
    ~Engine() override;

    [[nodiscard]] const Catalogue& catalogue() const { return catalogue_; }
    [[nodiscard]] const Method& method() const { return catalogue_.method(document_.recipe().method); }
    [[nodiscard]] Document& document() { return document_; }
    [[nodiscard]] SoundCard& card() { return *card_; }
    [[nodiscard]] Playback& playback() { return playback_; }
    [[nodiscard]] LiveSession& live() { return *live_; }
    /// What is on show, which during a request need not be the document's. Null when there is nothing.
    [[nodiscard]] const Response* response() const { return shown_.get(); }
    /// The response that belongs to the document. Null until that has been committed, and while a run moves on.
    [[nodiscard]] SharedResponse finalResponse() const;
    /// Whether what is on show is one run, of the document's inputs. While others load, it is still of the old ones.
    [[nodiscard]] bool showsDocumentsInputs() const;
    [[nodiscard]] Phase phase() const { return phase_; }
    [[nodiscard]] bool isBusy() const { return phase_ != Phase::Resting; }
    /// The recipe's settings, with the response's numbers for the automatic ones as far as there is a response.
    [[nodiscard]] Settings resolvedSettings() const;

    /// The grains of the committed result, which during a request need not be the document's. May be null.
    [[nodiscard]] SharedKeptGrains resultGrains() const { return result_ ? result_->kept : nullptr; }
    /// The document's recipe, with the grains of its result where it has kept none yet and there are any.
    [[nodiscard]] Recipe keptRecipe() const;
    /// What the document names, and what its result has found in those folders.
    [[nodiscard]] FilesInUse filesInUse() const;
    /// These two are null until the Arrange workspace has had a result with grains.
    [[nodiscard]] const std::shared_ptr<const Overview>& overview() const { return overview_; }
    [[nodiscard]] const std::shared_ptr<const Prepared>& library() const { return library_; }

    /// The document's position among the steps of the response.
    [[nodiscard]] Index position() const;
    /// These pause a run. Any position past the last is the end, even before the steps are known.
    void goTo(Index position);
    void stepByIteration(int direction);
    void stepByRule(int direction);

    [[nodiscard]] bool isRunning() const { return running_; }
    /// From the end it starts again.
    void setRunning(bool running);
    void setPace(Pace pace) { pace_ = pace; }
    /// Heads straight for the final response: a run skips to its end, and work that left nothing starts again.
    void complete();
    /// Stops the work and goes back to the committed result. A run stops at the step on show.
    void cancel();

    /// Renders something of the response, and plays it once.
    void audition(std::function<Sound(const Snapshot&)> make);
    /// Runs a short job after the request, and then what it returns on this thread. A new request drops both.
    void enqueue(std::function<std::function<void()>(Context&)> job);
    /// The same for the next alternative of one of `keptRecipe`'s grains. It is skipped if `wanted` has gone by its
    /// turn.
    void findAlternative(const SharedGrain& grain, std::vector<Alternative> earlier, std::weak_ptr<const void> wanted,
                         std::function<void(const std::optional<Alternative>&)> receive);
    /// Inspects a cell, and plays it where that is what a click on it means.
    void pick(const Pick& pick);

    /// Takes a recipe with other sounds, and runs it from the start.
    void startOver(Recipe recipe, const QString& what);
    /// Reads the files again, which may have changed although the document has not.
    void readAgain();

signals:
    void responseChanged();
    /// The run of the document's recipe, as soon as it is made and before it is solved. Null when there is none.
    void runPrepared(const std::shared_ptr<const tessera::Prepared>& prepared);
    /// The overview or the library.
    void surroundingsChanged();
    /// The phase has changed, or whether it is running.
    void activityChanged();
    void progressed(const tessera::Progress& progress);
    /// With the file, when one is to blame and the project still names it.
    void failed(const QString& message, const std::filesystem::path& missing);
    void warned(const std::vector<std::string>& sentences);

private:
    // From the document to a request.
    [[nodiscard]] Request currentRequest() const;
    [[nodiscard]] bool isOutdated(const Request& request) const;
    /// Whether the committed result is of the document's recipe and files, at whatever position.
    [[nodiscard]] bool hasResultOfRecipe() const;
    void forget();
    void follow();
    void followPlayback();
    void dispatch();
    void retryIfEmpty();
    /// Wraps a handler so that a job can call it. The call arrives on this thread, unless the request is over by then.
    template <typename... Values, typename Handler>
    std::function<void(Values...)> replyTo(Handler handler);

    // Replies.
    void enter(Phase phase);
    void show(SharedResponse response);
    void adoptNumberedMutes(const SharedRun& run);
    void adoptSettled(Recipe recipe);
    void receivePicture(SharedResponse response);
    void commit(Result result);
    void carryOn();
    void fail(const std::string& message, const std::filesystem::path& file);

    // Going back.
    void stopWork();
    void restoreResult(bool wasRunning);

    void scheduleAdvance();
    void advance();

    const Catalogue& catalogue_;
    Document document_;
    std::unique_ptr<SoundCard> card_;
    Playback playback_;
    std::unique_ptr<LiveSession> live_;

    /// The latest that was sent, or after a cancel the one that the document has gone back to.
    std::optional<Request> request_;
    Phase phase_ = Phase::Resting;
    /// Rises whenever a request ends or begins. Replies carry it.
    Index requestNumber_ = 0;
    /// See Request::opening.
    Index opening_ = 0;
    /// A click that may have a sound, once its inspection has come.
    std::optional<Pick> clicked_;
    /// Lets a quick request finish before the next, so that scrubbing shows something.
    QTimer grace_;

    std::optional<Result> result_;
    /// How the result was last looked at. New sounds reset the view, and cancelling them brings this back.
    ViewState viewOfResult_;
    SharedResponse shown_;
    std::shared_ptr<const Overview> overview_;
    std::shared_ptr<const Prepared> library_;

    bool running_ = false;
    Pace pace_;
    QTimer advance_;
    QElapsedTimer sinceAdvance_;

    /// Only jobs use it.
    RequestHandler handler_;
    /// The last member, so that its jobs have ended before anything that they use goes. Never null.
    std::unique_ptr<Executor> executor_;
};

} // namespace tessera::ui
