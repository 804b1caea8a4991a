#include "core/storage/export/Results.h"
#include "core/storage/export/daw/Formats.h"

namespace tessera::daw {

std::string clipList(const Multitrack& multitrack, const std::string& mediaFolder) {
    std::vector<ListedGrain> rows;
    for (const ClipTrack& track : multitrack.tracks) {
        for (const Medium& medium : track.media) {
            for (const Clip& clip : medium.clips) {
                rows.push_back({.targetSeconds = multitrack.secondsOf(clip.samples.begin),
                                .seconds = multitrack.secondsOf(clip.samples.size()),
                                .file = join(mediaFolder, "/", medium.fileName),
                                .sourceSeconds = multitrack.secondsOf(clip.firstOfMedium),
                                .gain = 1});
            }
        }
    }
    std::ranges::stable_sort(rows, {}, &ListedGrain::targetSeconds);
    // With as many decimals, a time is within a hundredth of a sample at any rate.
    constexpr int decimals = 8;
    return grainList(rows, decimals);
}

} // namespace tessera::daw
