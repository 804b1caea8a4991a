#pragma once

#include "ui/work/Scene.h"

#include <chrono>

namespace tessera::ui {

/// The worker's side of the workbench. It turns wishes into scenes and sounds, the most urgent first,
/// and keeps what it has computed for the next wish. It lives on the worker's thread.
class Workshop {
public:
    struct Replies {
        /// `onTheWay` marks an earlier position, shown while a long job runs.
        std::function<void(Scene, bool onTheWay)> scene;
        std::function<void(std::vector<Playable>)> sounds;
    };

    explicit Workshop(const Catalogue& catalogue) : catalogue_(catalogue), loader_(catalogue) {}

    void fulfil(const Wish& wish, const Replies& replies, Context& context);
    /// Something to be heard at the scene's position. Null when the scene is of another run by now.
    SharedSound render(const Scene& scene, const std::function<Sound(const Moment&)>& make, Context& context);

private:
    using Clock = std::chrono::steady_clock;

    struct Bench {
        std::shared_ptr<const Prepared> prepared;
        Session session;
        Index opening;
    };

    /// Finds the recipe's bench, or makes it.
    std::shared_ptr<Bench> benchFor(const Recipe& recipe, Context& context);
    [[nodiscard]] Scene sceneAt(const Moment& moment, const Wish& wish) const;
    void approach(const Moment& goal, const Wish& wish, const Replies& replies) const;
    void showOne(const Wish& wish, bool isNew, const Replies& replies, Context& context);
    void showTwo(const Wish& wish, const Replies& replies, Context& context);
    Playable playable(Track track, SharedSound sound);
    std::vector<Playable> soundsAt(const Moment& moment, const Wish& wish, const SharedSound& result);

    const Catalogue& catalogue_;
    Loader loader_;
    Index opening_ = 0;
    std::shared_ptr<Bench> current_;
    std::vector<std::shared_ptr<Bench>> compared_;
    /// The last that were sent, with their levels.
    std::vector<Playable> sent_;
    Clock::duration timePerMeasure_{};
};

} // namespace tessera::ui
