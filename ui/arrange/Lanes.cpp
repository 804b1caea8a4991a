#include "ui/arrange/Lanes.h"

#include "core/piece/Splice.h"

namespace tessera::ui {

std::map<Index, double> sharesOfSounds(const KeptGrains& kept, std::optional<Interval> within) {
    std::map<Index, double> shares;
    double total = 0;
    for (const SharedGrain& each : kept.grains) {
        const Interval own = soundingSecondsOf(each->grain);
        if (const double start = own.low + joinSeconds + 0.002;
            !within || (start >= within->low && start < within->high)) {
            shares[each->grain.sound] += own.length();
            total += own.length();
        }
    }
    for (auto& [sound, share] : shares) {
        share /= std::max(total, 1e-9);
    }
    return shares;
}

void Lanes::show(const SharedKeptGrains& kept) {
    if (std::exchange(kept_, kept) == kept) {
        return;
    }
    const std::vector<Lane> before = std::exchange(lanes_, {});
    if (!kept) {
        return;
    }
    std::map<Index, double> shares = sharesOfSounds(*kept);
    double moved = 0;
    for (const Lane& lane : before) {
        if (lane.number < kept->sounds.size() && kept->sounds[lane.number] == lane.sound) {
            const auto share = shares.extract(lane.number);
            lanes_.push_back({lane.sound, lane.number, share ? share.mapped() : 0});
            moved += std::abs(lanes_.back().share - lane.share);
        }
    }
    for (const auto& [sound, share] : shares) {
        lanes_.push_back({kept->sounds[sound], sound, share});
        moved += share;
    }
    if (constexpr double mostMoved = 0.15; moved > mostMoved) {
        std::erase_if(lanes_, [](const Lane& lane) { return lane.share == 0; });
        std::ranges::stable_sort(lanes_, std::greater(), &Lane::share);
    }
    std::map<Index, Lane*> bySound;
    for (Lane& lane : lanes_) {
        bySound[lane.number] = &lane;
    }
    for (const SharedGrain& each : kept->grains) {
        if (const auto lane = bySound.find(each->grain.sound); lane != bySound.end()) {
            lane->second->clips.push_back({soundingSecondsOf(each->grain), each});
        }
    }
}

Index Lanes::laneOf(Index sound) const {
    return static_cast<Index>(std::ranges::find(lanes_, sound, &Lane::number) - lanes_.begin());
}

SharedGrain Lanes::grainAt(Index lane, double seconds, double reachSeconds) const {
    if (lane >= lanes_.size() || lanes_[lane].clips.empty()) {
        return nullptr;
    }
    // It is negative within a clip, and most so in the one that holds the time furthest from its ends.
    const auto distanceTo = [seconds](const Clip& clip) {
        return std::max(clip.seconds.low - seconds, seconds - clip.seconds.high);
    };
    const Clip& nearest = *std::ranges::min_element(lanes_[lane].clips, {}, distanceTo);
    return distanceTo(nearest) <= reachSeconds ? nearest.grain : nullptr;
}

} // namespace tessera::ui
