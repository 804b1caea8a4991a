#include "core/storage/export/daw/Formats.h"
#include "core/storage/export/daw/Names.h"
#include "core/storage/export/daw/Xml.h"

namespace tessera::daw {
namespace {

/// Ardour counts time in these ticks, which all usual rates divide.
constexpr Index ticksPerSecond = 282'240'000;
constexpr Index masterChannels = 2;
const std::string masterName = "Master";

std::string portName(const std::string& route, const char* direction, Index channel) {
    return join(route, "/audio_", direction, " ", channel + 1);
}

class ArdourWriter {
public:
    ArdourWriter(const Multitrack& multitrack, const std::string& name)
        : multitrack_(multitrack),
          session_(
              addElement(document_, "Session",
                         {{"version", "7002"}, {"name", name}, {"sample-rate", std::to_string(multitrack.rateHz)}})) {
        addElement(session_, "ProgramVersion", {{"created-with", "Tessera " TESSERA_VERSION}});
        for (const char* section : {"Config", "Metadata", "Sources", "Regions", "Locations", "Bundles", "Routes",
                                    "Playlists", "UnusedPlaylists", "RouteGroups"}) {
            addElement(session_, section);
        }
        addElement(session_.child("Config"), "Option", {{"name", "native-file-data-format"}, {"value", "FormatFloat"}});
        addElement(session_.child("Locations"), "Location",
                   {{"id", nextId()},
                    {"name", "session"},
                    {"start", timeOf(0)},
                    {"end", timeOf(multitrack.lengthSamples)},
                    {"flags", "IsSessionRange"},
                    {"locked", "0"}});
        addTempoMap();
        addMaster();
        for (const ClipTrack& track : multitrack.tracks) {
            addTrack(track);
        }
        session_.append_attribute("id-counter").set_value(nextId().c_str());
    }

    [[nodiscard]] std::string text() const { return printXml(document_); }

private:
    std::string nextId() { return std::to_string(++lastId_); }

    [[nodiscard]] std::string timeOf(Index samples) const {
        return "a" + std::to_string(divideRoundingUp(samples * ticksPerSecond, static_cast<Index>(multitrack_.rateHz)));
    }

    /// Ports are named after their track, so its name must be its own and have no colon.
    std::string uniqueName(std::string name) {
        constexpr std::size_t mostBytes = 150;
        name = displayName(std::string_view(name).substr(0, mostBytes));
        std::ranges::replace(name, ':', '-');
        std::string unique = name;
        for (Index number = 2; !routeNames_.insert(unique).second; ++number) {
            unique = join(name, " ", number);
        }
        return unique;
    }

    void addTempoMap() {
        const XmlNode map =
            addElement(session_, "TempoMap", {{"superclocks-per-second", std::to_string(ticksPerSecond)}});
        const auto atStart = [](XmlAttributes attributes) {
            attributes.insert(attributes.end(), {{"sclock", "0"}, {"quarters", "0:0"}, {"bbt", "1|1|0"}});
            return attributes;
        };
        addElement(addElement(map, "Tempos"), "Tempo",
                   atStart({{"npm", "120"}, {"enpm", "120"}, {"note-type", "4"}, {"active", "1"}, {"omega", "0"}}));
        addElement(addElement(map, "Meters"), "Meter", atStart({{"note-value", "4"}, {"divisions-per-bar", "4"}}));
    }

    /// `destinationsOf` gives the ports that a channel goes to.
    XmlNode addRoute(const std::string& name, const char* kind, Index channels,
                     const std::function<std::vector<std::string>(Index)>& destinationsOf) {
        const XmlNode route = addElement(
            session_.child("Routes"), "Route",
            {{"version", "7002"}, {"id", nextId()}, {"name", name}, {"default-type", "audio"}, {"active", "1"}});
        addElement(route, "PresentationInfo",
                   {{"order", std::to_string(routeNames_.size() - 1)}, {"flags", join(kind, ",OrderSet")}});
        const auto addPorts = [&](const char* direction) {
            return addElement(route, "IO",
                              {{"name", name}, {"id", nextId()}, {"direction", direction}, {"default-type", "audio"}});
        };
        const XmlNode inputs = addPorts("Input");
        const XmlNode outputs = addPorts("Output");
        for (Index channel = 0; channel < channels; ++channel) {
            addElement(inputs, "Port", {{"type", "audio"}, {"name", portName(name, "in", channel)}});
            const XmlNode port =
                addElement(outputs, "Port", {{"type", "audio"}, {"name", portName(name, "out", channel)}});
            for (const std::string& destination : destinationsOf(channel)) {
                addElement(port, "Connection", {{"other", destination}});
            }
        }
        // Ardour adds the other processors by itself.
        addElement(route, "Processor", {{"id", nextId()}, {"name", "Amp"}, {"active", "1"}, {"type", "amp"}});
        addElement(route, "Processor",
                   {{"id", nextId()},
                    {"name", name},
                    {"active", "1"},
                    {"type", "main-outs"},
                    {"role", "Main"},
                    {"own-input", "1"},
                    {"own-output", "0"},
                    {"output", name}});
        return route;
    }

    void addMaster() {
        addRoute(uniqueName(masterName), "MasterOut", masterChannels,
                 [](Index channel) { return std::vector{join("system:playback_", channel + 1)}; });
    }

    void addTrack(const ClipTrack& track) {
        const std::string name = uniqueName(track.name);
        // A mono track feeds both sides directly, where a panner would take 3 dB off.
        XmlNode route = addRoute(name, "AudioTrack", track.channels, [&track](Index channel) {
            return track.channels == 1 ? std::vector{portName(masterName, "in", 0), portName(masterName, "in", 1)}
                                       : std::vector{portName(masterName, "in", channel % masterChannels)};
        });
        const char* muted = track.muted ? "1" : "0";
        addElement(route, "MuteMaster", {{"mute-point", "PostFader,Listen,Main"}, {"muted", muted}});
        addElement(route, "Controllable",
                   {{"name", "mute"}, {"id", nextId()}, {"flags", "Toggle,RealTime"}, {"value", muted}});
        const std::string playlistId = nextId();
        route.append_attribute("audio-playlist").set_value(playlistId.c_str());
        const XmlNode playlist = addElement(
            session_.child("Playlists"), "Playlist",
            {{"id", playlistId}, {"name", name}, {"type", "audio"}, {"orig-track-id", route.attribute("id").value()}});
        for (const Medium& medium : track.media) {
            const XmlAttributes sources = addSources(medium, track.channels);
            addRegion(session_.child("Regions"), {medium.fileName, {0, medium.lengthSamples}}, sources)
                .append_attribute("whole-file")
                .set_value("1");
            for (const Clip& clip : medium.clips) {
                addRegion(playlist, clip, sources);
            }
        }
    }

    /// Each channel of a file is a source. Returns the attributes by which a region names them.
    XmlAttributes addSources(const Medium& medium, Index channels) {
        XmlAttributes references{{"channels", std::to_string(channels)}};
        for (Index channel = 0; channel < channels; ++channel) {
            const std::string id = nextId();
            addElement(session_.child("Sources"), "Source",
                       {{"name", medium.fileName},
                        {"type", "audio"},
                        {"flags", ""},
                        {"id", id},
                        {"channel", std::to_string(channel)}});
            references.emplace_back(join("source-", channel), id);
            references.emplace_back(join("master-source-", channel), id);
        }
        return references;
    }

    XmlNode addRegion(XmlNode parent, const Clip& clip, const XmlAttributes& sources) {
        // A region that is not opaque adds to those under it.
        XmlAttributes attributes{{"name", clip.name},
                                 {"id", nextId()},
                                 {"type", "audio"},
                                 {"opaque", "0"},
                                 {"start", timeOf(clip.firstOfMedium)},
                                 {"length", timeOf(clip.samples.size()) + "@" + timeOf(clip.samples.begin)},
                                 {"layering-index", std::to_string(lastId_)},
                                 {"fade-in-active", clip.fadeInSamples > 0 ? "1" : "0"},
                                 {"fade-out-active", clip.fadeOutSamples > 0 ? "1" : "0"},
                                 {"default-fade-in", clip.fadeInSamples > 0 ? "0" : "1"},
                                 {"default-fade-out", clip.fadeOutSamples > 0 ? "0" : "1"}};
        attributes.insert(attributes.end(), sources.begin(), sources.end());
        const XmlNode region = addElement(parent, "Region", attributes);
        addElement(region, "Envelope", {{"default", "yes"}});
        addFade(region, "FadeIn", clip.fadeInSamples, true);
        addFade(region, "FadeOut", clip.fadeOutSamples, false);
        return region;
    }

    /// With its inverse, by which Ardour fades what lies under a region once the user makes that opaque.
    void addFade(XmlNode region, const std::string& kind, Index samples, bool rises) {
        if (samples == 0) {
            addElement(region, kind.c_str(), {{"default", "yes"}});
            return;
        }
        for (const bool inverse : {false, true}) {
            const XmlNode list =
                addElement(addElement(region, (inverse ? "Inverse" + kind : kind).c_str()), "AutomationList",
                           {{"automation-id", lowerCase(kind)},
                            {"id", nextId()},
                            {"interpolation-style", "Linear"},
                            {"time-domain", "AudioTime"},
                            {"state", "Off"}});
            const bool fromSilence = rises != inverse;
            const std::string events =
                join(timeOf(0), fromSilence ? " 0\n" : " 1\n", timeOf(samples), fromSilence ? " 1\n" : " 0\n");
            addElement(list, "events").text().set(events.c_str());
        }
    }

    const Multitrack& multitrack_;
    pugi::xml_document document_;
    XmlNode session_;
    /// Ardour makes some objects of its own before it reads the counter, and those get the lowest numbers.
    Index lastId_ = 10'000;
    std::set<std::string> routeNames_;
};

} // namespace

std::string ardourSession(const Multitrack& multitrack, const std::string& name) {
    return ArdourWriter(multitrack, name).text();
}

} // namespace tessera::daw
