#include "core/storage/export/daw/Formats.h"
#include "core/storage/export/daw/Xml.h"

namespace tessera::daw {
namespace {

struct PlacedClip {
    const Clip* clip;
    const Medium* medium;
};

using ClipLane = std::vector<PlacedClip>;

/// As few lanes as hold the clips with no overlap.
std::vector<ClipLane> lanesOf(const ClipTrack& track) {
    ClipLane all;
    for (const Medium& medium : track.media) {
        for (const Clip& clip : medium.clips) {
            all.push_back({&clip, &medium});
        }
    }
    std::ranges::stable_sort(all, {}, [](const PlacedClip& placed) { return placed.clip->samples.begin; });
    std::vector<ClipLane> lanes;
    for (const PlacedClip& placed : all) {
        const auto free = std::ranges::find_if(lanes, [&placed](const ClipLane& lane) {
            return lane.back().clip->samples.end <= placed.clip->samples.begin;
        });
        (free == lanes.end() ? lanes.emplace_back() : *free).push_back(placed);
    }
    return lanes;
}

class DawProjectWriter {
public:
    DawProjectWriter(const Multitrack& multitrack, std::string mediaFolder)
        : multitrack_(multitrack), mediaFolder_(std::move(mediaFolder)) {
        const XmlNode project = addElement(document_, "Project", {{"version", "1.0"}});
        addElement(project, "Application", {{"name", "Tessera"}, {"version", TESSERA_VERSION}});
        const XmlNode transport = addElement(project, "Transport");
        addElement(transport, "Tempo", {{"unit", "bpm"}, {"value", "120"}});
        addElement(transport, "TimeSignature", {{"numerator", "4"}, {"denominator", "4"}});
        const XmlNode structure = addElement(project, "Structure");
        timeline_ = addElement(addElement(project, "Arrangement"), "Lanes", {{"timeUnit", "seconds"}});
        const XmlNode master = addTrack(structure, {"Master", 2}, "master", {});
        for (const ClipTrack& track : multitrack.tracks) {
            addTracksOf(structure, track, master);
        }
        project.child("Structure").append_move(master);
    }

    [[nodiscard]] std::string text() const { return printXml(document_); }

private:
    std::string nextId() { return "id" + std::to_string(ids_++); }
    [[nodiscard]] std::string seconds(Index samples) const { return formatFixed(multitrack_.secondsOf(samples), 12); }

    /// Its channel goes to that of `destination`, unless that is null.
    XmlNode addTrack(XmlNode parent, const ClipTrack& track, const std::string& role, XmlNode destination) {
        const XmlNode element = addElement(parent, "Track",
                                           {{"id", nextId()},
                                            {"name", track.name},
                                            {"contentType", role == "submix" ? "tracks" : "audio"},
                                            {"loaded", "true"}});
        XmlAttributes attributes{{"id", nextId()}, {"role", role}, {"audioChannels", std::to_string(track.channels)}};
        if (!destination.empty()) {
            attributes.emplace_back("destination", destination.child("Channel").attribute("id").value());
        }
        const XmlNode channel = addElement(element, "Channel", attributes);
        addElement(channel, "Mute", {{"value", track.muted ? "true" : "false"}});
        addElement(channel, "Pan", {{"unit", "normalized"}, {"min", "0"}, {"max", "1"}, {"value", "0.5"}});
        addElement(channel, "Volume", {{"unit", "linear"}, {"min", "0"}, {"max", "2"}, {"value", "1"}});
        return element;
    }

    /// The programs that read this format play one clip of a track at a time. So clips that overlap make a group.
    void addTracksOf(XmlNode structure, const ClipTrack& track, XmlNode master) {
        const std::vector<ClipLane> lanes = lanesOf(track);
        if (lanes.size() == 1) {
            addClips(addTrack(structure, track, "regular", master), lanes.front(), track.channels);
            return;
        }
        const XmlNode group = addTrack(structure, track, "submix", master);
        for (Index lane = 0; lane < lanes.size(); ++lane) {
            addClips(addTrack(group, {join(track.name, " ", lane + 1), track.channels}, "regular", group), lanes[lane],
                     track.channels);
        }
    }

    void addClips(XmlNode track, const ClipLane& lane, Index channels) {
        const XmlNode clips =
            addElement(addElement(timeline_, "Lanes", {{"track", track.attribute("id").value()}}), "Clips");
        for (const auto& [clip, medium] : lane) {
            const XmlNode element = addElement(clips, "Clip",
                                               {{"name", clip->name},
                                                {"time", seconds(clip->samples.begin)},
                                                {"duration", seconds(clip->samples.size())},
                                                {"contentTimeUnit", "seconds"},
                                                {"playStart", seconds(clip->firstOfMedium)},
                                                {"fadeTimeUnit", "seconds"},
                                                {"fadeInTime", seconds(clip->fadeInSamples)},
                                                {"fadeOutTime", seconds(clip->fadeOutSamples)}});
            const XmlNode audio = addElement(element, "Audio",
                                             {{"timeUnit", "seconds"},
                                              {"duration", seconds(medium->lengthSamples)},
                                              {"channels", std::to_string(channels)},
                                              {"sampleRate", std::to_string(multitrack_.rateHz)}});
            addElement(audio, "File", {{"path", join(mediaFolder_, "/", medium->fileName)}});
        }
    }

    const Multitrack& multitrack_;
    std::string mediaFolder_;
    pugi::xml_document document_;
    XmlNode timeline_;
    Index ids_ = 0;
};

} // namespace

std::string dawProject(const Multitrack& multitrack, const std::string& mediaFolder) {
    return DawProjectWriter(multitrack, mediaFolder).text();
}

std::string dawProjectMetadata(const std::string& title) {
    pugi::xml_document document;
    addElement(addElement(document, "MetaData"), "Title").text().set(title.c_str());
    return printXml(document);
}

} // namespace tessera::daw
