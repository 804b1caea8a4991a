#include "ui/work/PieceCache.h"

#include "core/base/Memory.h"

namespace tessera::ui {

PieceCache::PieceCache() : renders_(std::min(1e9, availableBytes() / 6)) {}

void PieceCache::supplySounds(const Snapshot& snapshot, const LoadedFile& target, const SharedKeptGrains& kept) {
    const auto& audible = snapshot.run().as<Audible>();
    const Track first = audible.tracks().front();
    if (const TargetKey key{target.identity, kept->rateHz}; key != targetKey_) {
        target_ = snapshot.sound(first);
        targetKey_ = key;
        overview_.reset();
    }
    snapshot.adoptSound(first, target_);
    const SharedArrangement arrangement = snapshot.run().as<MadeOfGrains>().arrangement(snapshot);
    snapshot.adoptSound(audible.resultTrack(), renders_.render(arrangement, kept, snapshot.context()));
}

std::shared_ptr<const Overview> PieceCache::overview(Context& context) {
    if (!overview_ && target_) {
        overview_ = share(overviewOf(*target_, context));
    }
    return overview_;
}

std::shared_ptr<const Prepared> PieceCache::library(const Recipe& recipe, Index opening, Loader& loader,
                                                    Context& context) {
    if (!library_ || libraryOpening_ != opening || library_->recipe.inputs != recipe.inputs) {
        library_ = share(loader.load(recipe, context));
        libraryOpening_ = opening;
    }
    return library_;
}

} // namespace tessera::ui
