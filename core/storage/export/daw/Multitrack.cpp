#include "core/storage/export/daw/Multitrack.h"

#include "core/dsp/Upsample.h"
#include "core/run/Unplayed.h"
#include "core/storage/export/daw/GrainMedia.h"
#include "core/storage/export/daw/Names.h"

namespace tessera::daw {
namespace {

Medium oneClip(const std::string& name, Index lengthSamples, std::function<Matrix(const Snapshot&)> render) {
    return {lengthSamples, {{name, {0, lengthSamples}}}, std::move(render)};
}

/// The target is the track that runs along with the result and is the same at every step.
void addTarget(Multitrack& multitrack, const Snapshot& snapshot) {
    const auto& audible = snapshot.run().as<Audible>();
    const std::vector<Track> tracks = audible.tracks();
    const auto target = std::ranges::find_if(tracks, [link = audible.resultTrack().link](const Track& track) {
        return track.link == link && !track.isResult && !track.followsPosition;
    });
    if (target != tracks.end()) {
        const SharedSound sound = snapshot.sound(*target);
        const auto render = [sound](const Snapshot& /*snapshot*/) { return sound->samples; };
        multitrack.tracks.push_back(
            {target->label, sound->channels(), true, {oneClip(target->label, sound->length(), render)}});
    }
}

/// Calls `add` with an empty track for each group and the parts that belong on it. A group's muted parts get their own.
void forEachTrack(const std::vector<Part>& parts, const Recipe& recipe, Grouping grouping,
                  const std::function<void(ClipTrack, const std::vector<Index>&)>& add) {
    for (const PartGroup& group : grouped(parts, recipe, grouping)) {
        for (const bool muted : {false, true}) {
            std::vector<Index> chosen;
            std::ranges::copy_if(group.parts, std::back_inserter(chosen),
                                 [&](Index part) { return recipe.mutes(parts[part].id) == muted; });
            if (!chosen.empty()) {
                add({.name = displayName(group.name), .muted = muted}, chosen);
            }
        }
    }
}

std::vector<Part> partsOfSounds(const Arrangement& arrangement) {
    std::vector<Part> parts;
    for (const ArrangedSound& sound : *arrangement.sounds) {
        parts.push_back({{sound.place}, sound.name});
    }
    return parts;
}

Multitrack ofGrains(const SharedArrangement& arrangement, const Snapshot& snapshot, const Recipe& recipe,
                    Grouping grouping, Fades fades) {
    Multitrack multitrack{arrangement->rateHz, arrangement->lengthSamples};
    addTarget(multitrack, snapshot);
    forEachTrack(partsOfSounds(*arrangement), recipe, grouping, [&](ClipTrack track, const std::vector<Index>& sounds) {
        track.channels = arrangement->channels;
        track.media = mediaOfGrains(arrangement, sounds, fades);
        if (!track.media.empty()) {
            multitrack.tracks.push_back(std::move(track));
        }
    });
    return multitrack;
}

Multitrack ofStems(const Snapshot& snapshot, const Recipe& recipe, Grouping grouping) {
    const SoundShape shape = SoundShape::of(*snapshot.result());
    Multitrack multitrack{.rateHz = shape.rateHz, .lengthSamples = shape.lengthSamples, .holdsStems = true};
    addTarget(multitrack, snapshot);
    const std::vector<Part> all = snapshot.run().as<MadeOfParts>().parts();
    const std::set<SoundPlace> unused = unplayedSounds(snapshot);
    forEachTrack(all, recipe, grouping, [&](ClipTrack track, const std::vector<Index>& parts) {
        if (std::ranges::all_of(parts, [&](Index part) { return unused.contains(all[part].id.sound); })) {
            return;
        }
        track.channels = shape.channels;
        track.media = {oneClip(track.name, shape.lengthSamples, [parts](const Snapshot& same) {
            return same.run().as<MadeOfParts>().renderParts(same, parts).samples;
        })};
        multitrack.tracks.push_back(std::move(track));
    });
    return multitrack;
}

} // namespace

Multitrack multitrackOf(const Snapshot& snapshot, const Recipe& recipe, Grouping grouping, Fades fades) {
    const auto* grains = snapshot.run().facet<MadeOfGrains>();
    const SharedArrangement arrangement = grains == nullptr ? nullptr : grains->arrangement(snapshot);
    return arrangement ? ofGrains(arrangement, snapshot, recipe, grouping, fades) : ofStems(snapshot, recipe, grouping);
}

Multitrack upsampled(Multitrack multitrack, Index factor) {
    if (factor == 1) {
        return multitrack;
    }
    multitrack.rateHz *= static_cast<int>(factor);
    multitrack.lengthSamples *= factor;
    for (ClipTrack& track : multitrack.tracks) {
        for (Medium& medium : track.media) {
            medium.lengthSamples *= factor;
            medium.render = [render = std::move(medium.render), factor](const Snapshot& snapshot) {
                return upsample(render(snapshot), factor, snapshot.context());
            };
            for (Clip& clip : medium.clips) {
                for (Index* samples : {&clip.samples.begin, &clip.samples.end, &clip.firstOfMedium, &clip.fadeInSamples,
                                       &clip.fadeOutSamples}) {
                    *samples *= factor;
                }
            }
        }
    }
    return multitrack;
}

} // namespace tessera::daw
