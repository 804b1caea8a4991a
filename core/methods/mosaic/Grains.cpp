#include "core/methods/mosaic/Grains.h"

namespace tessera::mosaic {
namespace {

/// A cell is listed when it is within 40 dB of its frame's loudest, and among that frame's 32 loudest.
constexpr float audibleShare = 0.01F;
constexpr Index mostGrainsAtOnce = 32;

Vector loudnessIn(const Job& job, const Activations& amplitudes, Index frame) {
    return arma::abs(amplitudes.values().col(frame)) % amplitudes.atPlaces(job.source->levels, frame);
}

} // namespace

std::vector<ListedGrain> grainsOf(const Job& job, const Rendition& rendition) {
    const double hopSeconds = job.framing.hopSeconds();
    std::vector<ListedGrain> grains;
    // The grains that sounded in the frame before, by the row that would continue them.
    std::map<Index, Index> open;
    for (Index frame = 0; frame < rendition.amplitudes.frames(); ++frame) {
        const Vector loudness = loudnessIn(job, rendition.amplitudes, frame);
        std::vector<Index> places = indexesOfLargest(columnOf(loudness, 0), mostGrainsAtOnce);
        std::erase_if(places,
                      [&, least = audibleShare * loudness.max()](Index place) { return loudness[place] <= least; });
        std::ranges::sort(places);
        std::map<Index, Index> sounding;
        for (const Index place : places) {
            const Index row = rendition.amplitudes.rowOf(place, frame);
            if (!open.contains(row) || job.source->pieceOfRow(row) != job.source->pieceOfRow(row - 1)) {
                const Origin origin = job.originOf({row, row + 1});
                open[row] = grains.size();
                grains.push_back({static_cast<double>(frame) * hopSeconds, 0,
                                  origin.file->path.empty() ? origin.file->name : origin.file->path.string(),
                                  (origin.seconds.low + origin.seconds.high) / 2, origin.semitones, 0,
                                  origin.file->place});
            }
            ListedGrain& grain = grains[sounding[row + 1] = open[row]];
            grain.seconds += hopSeconds;
            grain.gain += (rendition.gain * std::abs(rendition.amplitudes.values()(place, frame)) - grain.gain) *
                          hopSeconds / grain.seconds;
        }
        open = std::move(sounding);
    }
    return grains;
}

std::map<SoundPlace, double> sharesOf(const Job& job, const Activations& amplitudes) {
    const Vector wanted = arma::square(frameLevels(*job.target->magnitudes));

    Vector ofRows(job.sourceFrames());
    for (Index frame = 0; frame < amplitudes.frames(); ++frame) {
        Vector energies = arma::square(loudnessIn(job, amplitudes, frame));
        energies *= wanted[frame] / (arma::accu(energies) + 1e-30F);
        for (Index place = 0; place < energies.n_elem; ++place) {
            ofRows[amplitudes.rowOf(place, frame)] += energies[place];
        }
    }
    const double total = arma::accu(ofRows) + 1e-30;
    std::map<SoundPlace, double> shares;
    for (Index piece = 0; piece < job.source->pieces.size(); ++piece) {
        const Range rows = job.source->rowsOfPieces[piece];
        shares[job.files[job.source->pieces[piece].file].place] +=
            arma::accu(ofRows.rows(rows.begin, rows.end - 1)) / total;
    }
    return shares;
}

} // namespace tessera::mosaic
