#include "core/storage/export/daw/Formats.h"

namespace tessera::daw {
namespace {

/// The format has no escapes, only three kinds of quote. A text with all three loses its backticks, as in REAPER
/// itself.
std::string reaperQuoted(std::string text) {
    for (const char quote : {'"', '\'', '`'}) {
        if (text.find(quote) == std::string::npos) {
            return quote + text + quote;
        }
    }
    std::ranges::replace(text, '`', '\'');
    return '`' + text + '`';
}

std::string reaperItem(const Multitrack& multitrack, const Clip& clip, const std::string& file) {
    const auto seconds = [&multitrack](Index samples) { return formatFixed(multitrack.secondsOf(samples), 12); };
    // The first and the fourth number of a fade are its shape, and 0 is the straight line.
    const std::vector<std::string> lines{"<ITEM",
                                         "  POSITION " + seconds(clip.samples.begin),
                                         "  LENGTH " + seconds(clip.samples.size()),
                                         "  LOOP 0",
                                         "  FADEIN 0 " + seconds(clip.fadeInSamples) + " 0 0 0 0 0",
                                         "  FADEOUT 0 " + seconds(clip.fadeOutSamples) + " 0 0 0 0 0",
                                         "  NAME " + reaperQuoted(clip.name),
                                         "  VOLPAN 1 0 1 -1",
                                         "  SOFFS " + seconds(clip.firstOfMedium),
                                         "  <SOURCE WAVE",
                                         "    FILE " + reaperQuoted(file),
                                         "  >",
                                         ">"};
    std::string text;
    for (const std::string& line : lines) {
        text += join("    ", line, "\n");
    }
    return text;
}

} // namespace

std::string reaperProject(const Multitrack& multitrack, const std::string& mediaFolder) {
    // ITEMMIX 1 makes items that overlap add up. TIMELOCKMODE 0 keeps them in place when the user sets a tempo.
    std::string text = join("<REAPER_PROJECT 0.1 \"6.0\" 0\n  SAMPLERATE ", std::to_string(multitrack.rateHz),
                            " 1 0\n  PANLAW 1\n  ITEMMIX 1\n  TIMELOCKMODE 0\n");
    for (const ClipTrack& track : multitrack.tracks) {
        text +=
            join("  <TRACK\n    NAME ", reaperQuoted(track.name), "\n    MUTESOLO ", track.muted ? "1" : "0", " 0 0\n");
        for (const Medium& medium : track.media) {
            for (const Clip& clip : medium.clips) {
                text += reaperItem(multitrack, clip, join(mediaFolder, "/", medium.fileName));
            }
        }
        text += "  >\n";
    }
    return text + ">\n";
}

} // namespace tessera::daw
