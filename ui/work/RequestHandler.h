#pragma once

#include "ui/work/PieceCache.h"

#include <chrono>

namespace tessera::ui {

/// The worker's side of the engine. It turns requests into responses and sounds, the most urgent first,
/// and keeps what it has computed for the next request. It lives on the worker's thread.
class RequestHandler {
public:
    struct Replies {
        /// The recipe's run, before any of it is solved. A comparison has no such reply.
        std::function<void(std::shared_ptr<const Prepared>)> prepared;
        /// The only reply to a request for the run alone.
        std::function<void(SharedRun)> run;
        /// The only reply when the recipe's kept grains do not answer to it. See Loader::settle.
        std::function<void(Recipe)> settled;
        /// An earlier position, shown while a long job runs.
        std::function<void(SharedResponse)> onTheWay;
        /// The preview of a loop, or the result's sounds ahead of its picture.
        std::function<void(std::vector<Playable>)> earlySounds;
        /// The result's picture ahead of its sounds.
        std::function<void(SharedResponse)> earlyPicture;
        /// Comes a second time when the curves were not complete at the first.
        std::function<void(Result)> result;
        /// These two follow the result in the Arrange workspace.
        std::function<void(std::shared_ptr<const Overview>)> overview;
        std::function<void(std::shared_ptr<const Prepared>)> library;
    };

    /// A job that has shown nothing for as long as `patience` shows where it is.
    RequestHandler(const Catalogue& catalogue, std::chrono::milliseconds patience)
        : catalogue_(catalogue), patience_(patience), loader_(catalogue) {}

    /// `known` is the result that the engine has. Its run is never loaded again, nor solved again up to its position.
    void fulfil(const Request& request, const std::optional<Result>& known, const Replies& replies, Context& context);
    /// Something to be heard at the response's position.
    SharedSound render(const Response& response, const std::function<Sound(const Snapshot&)>& make, Context& context);
    /// See PieceSolver::nextAlternative.
    std::optional<Alternative> nextAlternative(const Recipe& recipe, const SharedGrain& grain,
                                               const std::vector<Alternative>& earlier, Context& context);

private:
    using Clock = std::chrono::steady_clock;

    struct OpenRun {
        std::shared_ptr<const Prepared> prepared;
        Session session;
        Index opening;
        bool onlyKept = false;
        /// Once the end has been reached.
        SharedKeptGrains kept;
        /// Empty for the recipe's own run.
        Comparison compared;
    };

    /// Makes the recipe's run, unless it is open already.
    std::shared_ptr<OpenRun> openRunFor(const Recipe& recipe, bool onlyKept, Context& context);
    [[nodiscard]] std::shared_ptr<OpenRun> findOpenRun(const Recipe& recipe, bool onlyKept) const;
    /// Makes the comparison's run, with what an open one has computed of it.
    std::shared_ptr<OpenRun> openComparison(const Request& request, Context& context);
    /// Whether `open` is a sweep whose runs are those that `sweep` makes of `recipe`.
    [[nodiscard]] bool hasRunsOf(const OpenRun& open, const Sweep& sweep, const Recipe& recipe) const;
    /// Makes the request's run the current one, and keeps the former if the user is likely to go back to it.
    void open(const Request& request, const std::optional<Result>& known, const Replies& replies, Context& context);
    /// The grains at the snapshot, whose sounds it takes from the cache. Null where there are none.
    SharedKeptGrains supplyKept(OpenRun& open, const Snapshot& snapshot);
    void playKeptFirst(const Request& request, const Replies& replies, Context& context);
    void showSurroundings(const Request& request, const Replies& replies, Context& context);
    [[nodiscard]] Response responseAt(const Snapshot& snapshot, const Request& request) const;
    void approach(const Snapshot& goal, const Request& request, const Replies& replies) const;
    void show(const Request& request, bool isNew, const Replies& replies, Context& context);
    Playable playable(Track track, SharedSound sound);
    std::vector<Playable> soundsAt(const Snapshot& snapshot, const Request& request, const SharedSound& preview = {});

    const Catalogue& catalogue_;
    Clock::duration patience_;
    Loader loader_;
    Index opening_ = 0;
    std::shared_ptr<OpenRun> current_;
    /// During a comparison the recipe's own run, and after a sweep that sweep.
    std::shared_ptr<OpenRun> setAside_;
    /// The solver's run from before Arrange was opened, so that going back need not solve again.
    std::shared_ptr<OpenRun> explored_;
    PieceCache pieces_;
    /// The last sounds that were sent, so that their levels need not be measured again.
    std::vector<Playable> sent_;
    Clock::duration timePerMeasure_{};
};

} // namespace tessera::ui
