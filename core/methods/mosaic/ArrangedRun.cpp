#include "core/methods/mosaic/ArrangedRun.h"

#include "core/arrangement/Render.h"
#include "core/methods/Spectrogram.h"
#include "core/methods/UpdateSteps.h"

#include <numeric>

namespace tessera::mosaic {
namespace {

double meanGainOf(const Grain& grain) {
    double area = 0;
    for (Index point = 1; point < grain.envelope.size(); ++point) {
        area += (grain.envelope[point].seconds - grain.envelope[point - 1].seconds) *
                (grain.envelope[point].gain + grain.envelope[point - 1].gain) / 2;
    }
    return area / std::max(grain.seconds(), 1e-9);
}

} // namespace

std::vector<Track> ArrangedRun::tracks() const {
    std::vector<Track> all = mosaicTracks();
    if (material().sourceStartSeconds.back() > Material::mostHeardSourceSeconds) {
        all.at(1).label = join("Source, first ", Material::mostHeardSourceSeconds / 60, " min");
    }
    return all;
}

Sound ArrangedRun::render(const Snapshot& snapshot, const std::string& track) const {
    if (track == resultTrack().id) {
        return tessera::render(*arrangement(snapshot), snapshot.context());
    }
    return tessera::render(track == "source" ? material().arrangedSources() : material().arrangedTarget(),
                           snapshot.context());
}

std::vector<TrackStretch> ArrangedRun::sourceStretchesIn(const std::string& track) const {
    const std::vector<double>& starts = material().sourceStartSeconds;
    std::vector<TrackStretch> stretches;
    for (Index source = 0; track == "source" && source < material().sources->size(); ++source) {
        stretches.push_back({material().sources->at(source).place, {starts[source], starts[source + 1]}});
    }
    return stretches;
}

std::vector<Part> ArrangedRun::parts() const {
    std::vector<Part> all;
    for (const ArrangedSound& sound : *material().sources) {
        all.push_back({{sound.place}, sound.name, colourOfComponent(all.size())});
    }
    return all;
}

Sound ArrangedRun::renderParts(const Snapshot& snapshot, const std::vector<Index>& chosen) const {
    return tessera::render(withOnly(*arrangement(snapshot), chosen), snapshot.context());
}

std::vector<ListedGrain> ArrangedRun::grains(const Snapshot& snapshot) const {
    const SharedArrangement arranged = ArrangedRun::arrangement(snapshot);
    std::vector<ListedGrain> listed;
    for (const Grain& grain : arranged->grains) {
        // The list leaves out what fades in before the start of the mosaic or of the file.
        const double speed = semitonesToRatio(grain.semitones);
        const double early = std::max({0.0, -grain.targetSeconds, -grain.sourceSeconds / speed});
        const ArrangedSound& sound = arranged->sounds->at(grain.sound);
        if (early < grain.seconds()) {
            listed.push_back({grain.targetSeconds + early, grain.seconds() - early,
                              sound.path.empty() ? sound.name : sound.path.string(),
                              std::max(grain.sourceSeconds + early * speed, 0.0),
                              static_cast<int>(std::lround(grain.semitones)), meanGainOf(grain), sound.place});
        }
    }
    std::ranges::stable_sort(listed, {}, &ListedGrain::targetSeconds);
    return listed;
}

SharedArrangement ArrangedRun::arrangement(const Snapshot& snapshot) const {
    return snapshot.memo("arrangement", [&] { return share(arrange(snapshot)); });
}

std::map<SoundPlace, double> ArrangedRun::sharesOf(const std::vector<double>& energies) const {
    const double total = std::accumulate(energies.begin(), energies.end(), 1e-30);
    std::map<SoundPlace, double> shares;
    for (Index source = 0; source < energies.size() && energies.size() > 1; ++source) {
        shares[material().sources->at(source).place] += energies[source] / total;
    }
    return shares;
}

} // namespace tessera::mosaic
