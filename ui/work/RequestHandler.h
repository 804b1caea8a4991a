#pragma once

#include "ui/work/Request.h"

#include <chrono>

namespace tessera::ui {

/// The worker's side of the engine. It turns requests into responses and sounds, the most urgent first,
/// and keeps what it has computed for the next request. It lives on the worker's thread.
class RequestHandler {
public:
    struct Replies {
        /// `onTheWay` marks an earlier position, shown while a long job runs.
        std::function<void(Response, bool onTheWay)> response;
        std::function<void(std::vector<Playable>)> sounds;
    };

    explicit RequestHandler(const Catalogue& catalogue) : catalogue_(catalogue), loader_(catalogue) {}

    void fulfil(const Request& request, const Replies& replies, Context& context);
    /// Something to be heard at the response's position. Null when the response is of another run by now.
    SharedSound render(const Response& response, const std::function<Sound(const Snapshot&)>& make, Context& context);

private:
    using Clock = std::chrono::steady_clock;

    struct OpenRun {
        std::shared_ptr<const Prepared> prepared;
        Session session;
        Index opening;
    };

    /// Finds the recipe's open, or makes it.
    std::shared_ptr<OpenRun> openRunFor(const Recipe& recipe, Context& context);
    [[nodiscard]] Response responseAt(const Snapshot& snapshot, const Request& request) const;
    void approach(const Snapshot& goal, const Request& request, const Replies& replies) const;
    void showOne(const Request& request, bool isNew, const Replies& replies, Context& context);
    void showTwo(const Request& request, const Replies& replies, Context& context);
    Playable playable(Track track, SharedSound sound);
    std::vector<Playable> soundsAt(const Snapshot& snapshot, const Request& request, const SharedSound& result);

    const Catalogue& catalogue_;
    Loader loader_;
    Index opening_ = 0;
    std::shared_ptr<OpenRun> current_;
    std::vector<std::shared_ptr<OpenRun>> compared_;
    /// The last that were sent, with their levels.
    std::vector<Playable> sent_;
    Clock::duration timePerMeasure_{};
};

} // namespace tessera::ui
