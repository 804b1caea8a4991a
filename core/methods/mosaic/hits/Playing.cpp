#include "core/methods/mosaic/hits/Playing.h"

#include "core/base/Units.h"

namespace tessera::mosaic::hits {
namespace {

constexpr double longestSeconds = 20;
constexpr double longestDampedSeconds = 3;
constexpr double fadeOutSeconds = 0.01;
/// After the attack, the damping has a corner at each step.
constexpr double dampingStepSeconds = 0.02;
/// Before the rules have finished, a cell under this share of its stroke's largest is left out.
constexpr float faintestShare = 0.02F;

/// A voice at one stroke.
struct Note {
    Index voice = 0;
    double gain = 0;
};

std::vector<Note> notesAt(const Matching& matching, const Activations& activations, const Cue& cue) {
    const Vector cells = activations.values().col(cue.frame);
    const float faintest = faintestShare * cells.max();
    const double sum = arma::accu(cells);
    std::vector<Note> notes;
    for (Index place = 0; place < cells.n_elem; ++place) {
        if (cells[place] > faintest) {
            const Index row = activations.rowOf(place, cue.frame);
            const Voice& voice = matching.voices[row];
            notes.push_back({row, std::min(cells[place] / sum * cue.level / voice.level,
                                           peakAllowance * cue.stroke.peak / voice.hit.stroke.peak)});
        }
    }
    return notes;
}

/// The times of a voice in the mosaic, counted from its stroke.
struct Timing {
    double speed = 1;
    /// Where the stroke lies in its file.
    double strokeSeconds = 0;
    double leadSeconds = 0;
    double endSeconds = 0;

    Timing(const Job& job, const Voice& voice) : speed(semitonesToRatio(voice.semitones)) {
        const Hit& hit = voice.hit;
        const double rateHz = job.soundOf(hit).recording->rateHz();
        strokeSeconds = hit.stroke.sample / rateHz;
        leadSeconds = (hit.stroke.sample - hit.samples.begin) / rateHz / speed;
        endSeconds = std::min((hit.samples.end - hit.stroke.sample) / rateHz / speed, longestSeconds);
    }
};

/// `gainAt` takes rising times since the stroke. The grain ends where it gives 0.
template <typename GainAt>
Grain grainOf(const Job& job, const Voice& voice, const Timing& timing, double atSeconds, GainAt gainAt) {
    const Hit& hit = voice.hit;
    Grain grain{.sound = hit.file,
                .targetSeconds = atSeconds - timing.leadSeconds,
                .sourceSeconds = static_cast<double>(hit.samples.begin) / job.soundOf(hit).recording->rateHz(),
                .semitones = static_cast<double>(voice.semitones)};
    // The mean of a short kick is not quite zero either, and that belongs to its sound.
    const double offset = job.matching->sourceStrokes[hit.file].offset();
    grain.offset = std::abs(offset) > hit.stroke.peak / 10 ? static_cast<float>(offset) : 0;
    std::vector<EnvelopePoint>& points = grain.envelope;
    const auto add = [&](double seconds, double gain) {
        const EnvelopePoint point{static_cast<float>(timing.leadSeconds + seconds), static_cast<float>(gain)};
        if (points.size() > 1 && points.back().gain == point.gain && points[points.size() - 2].gain == point.gain) {
            points.back() = point;
        } else if (points.empty() || point.seconds > points.back().seconds) {
            points.push_back(point);
        }
    };
    // A file's own start needs no fade, but a cut does.
    const double full = gainAt(0.0);
    add(-timing.leadSeconds, hit.samples.begin == 0 ? full : 0);
    add(std::max(0.0, std::min(0.0005, timing.endSeconds / 4) - timing.leadSeconds), full);
    const double fadeFrom = timing.endSeconds - std::min(fadeOutSeconds, timing.endSeconds / 4);
    for (Index step = 0; points.back().gain > 0; ++step) {
        const double seconds = std::min(undampedSeconds + step * dampingStepSeconds, fadeFrom);
        add(seconds, gainAt(seconds));
        if (seconds == fadeFrom) {
            break;
        }
    }
    if (points.back().gain > 0 || points.size() == 1) {
        add(timing.endSeconds, 0);
    }
    return grain;
}

/// How long after its own stroke a voice meets the next hit of its kind.
double secondsUntilChoked(const Matching& matching, const std::vector<std::vector<Note>>& notes, Index cue,
                          Index voice) {
    for (Index later = cue + 1; later < notes.size(); ++later) {
        const double seconds = matching.cues[later].seconds - matching.cues[cue].seconds;
        if (seconds > longestDampedSeconds) {
            break;
        }
        if (std::ranges::any_of(notes[later],
                                [&](const Note& note) { return likeness(matching, voice, note.voice) > sameKind; })) {
            return seconds;
        }
    }
    return longestDampedSeconds;
}

/// The gain only ever falls, as under a drummer's hand, so a tail cannot pump.
Grain dampedGrain(const Job& job, const Note& note, const Cue& cue, double chokedSeconds) {
    const Matching& matching = *job.matching;
    const Voice& voice = matching.voices[note.voice];
    const Timing timing(job, voice);
    double gain = note.gain;
    return grainOf(job, voice, timing, cue.seconds - matching.keptSeconds.low, [&](double seconds) {
        if (seconds > undampedSeconds) {
            const double own =
                matching.sourceStrokes[voice.hit.file].levelAt(timing.strokeSeconds + seconds * timing.speed);
            const double allowed = tailAllowance * matching.targetStrokes.levelAt(cue.seconds + seconds);
            gain = gain * own > allowed ? allowed / own : gain;
        }
        const double choked = gain * std::clamp(1 - (seconds - chokedSeconds) / chokeSeconds, 0.0, 1.0);
        return choked > inaudibleGainShare * note.gain ? choked : 0;
    });
}

Grain wholeGrain(const Job& job, const Voice& voice, double atSeconds, double gain) {
    return grainOf(job, voice, Timing(job, voice), atSeconds, [gain](double /*seconds*/) { return gain; });
}

} // namespace

Arrangement arrangementOf(const Job& job, const Activations& activations) {
    const Matching& matching = *job.matching;
    std::vector<std::vector<Note>> notes;
    notes.reserve(matching.cues.size());
    for (const Cue& cue : matching.cues) {
        notes.push_back(notesAt(matching, activations, cue));
    }
    Arrangement arrangement = job.material->emptyArrangement();
    for (Index number = 0; number < notes.size(); ++number) {
        const Cue& cue = matching.cues[number];
        for (const Note& note : notes[number]) {
            Grain grain =
                job.options.dampsTails
                    ? dampedGrain(job, note, cue, secondsUntilChoked(matching, notes, number, note.voice))
                    : wholeGrain(job, matching.voices[note.voice], cue.seconds - matching.keptSeconds.low, note.gain);
            if (note.gain > 0 && grain.targetSeconds + grain.seconds() > 0 &&
                grain.targetSeconds < matching.keptSeconds.length()) {
                arrangement.grains.push_back(std::move(grain));
            }
        }
    }
    std::ranges::stable_sort(arrangement.grains, {}, &Grain::targetSeconds);
    return arrangement;
}

Arrangement arrangementOf(const Job& job, const Voice& voice) {
    const Grain grain = wholeGrain(job, voice, Timing(job, voice).leadSeconds, 1);
    Arrangement arrangement = job.material->emptyArrangement();
    arrangement.lengthSamples = 1 + static_cast<Index>(grain.seconds() * arrangement.rateHz);
    arrangement.grains = {grain};
    return arrangement;
}

} // namespace tessera::mosaic::hits
