#pragma once

#include "core/arrangement/RecentRenders.h"
#include "core/piece/Overview.h"
#include "ui/work/Request.h"

namespace tessera::ui {

/// What stays the same from one edit of a piece to the next, so that an edit or a change of take is heard at once.
/// It lives on the worker's thread.
class PieceCache {
public:
    PieceCache();

    /// Gives the snapshot its target and its result, as far as they are known or can be patched. `kept` are the
    /// snapshot's grains. The sound is remembered for as long as somebody holds those.
    void supplySounds(const Snapshot& snapshot, const LoadedFile& target, const SharedKeptGrains& kept);

    /// Of the target that was supplied last. Null when there was none.
    [[nodiscard]] std::shared_ptr<const Overview> overview(Context& context);

    /// All the files of a recipe, which a run of kept grains does not list.
    [[nodiscard]] std::shared_ptr<const Prepared> library(const Recipe& recipe, Index opening, Loader& loader,
                                                          Context& context);

private:
    struct TargetKey {
        SoundIdentity identity;
        int rateHz = 0;

        bool operator==(const TargetKey&) const = default;
    };

    RecentRenders renders_;
    TargetKey targetKey_;
    SharedSound target_;
    std::shared_ptr<const Overview> overview_;
    std::shared_ptr<const Prepared> library_;
    Index libraryOpening_ = 0;
};

} // namespace tessera::ui
