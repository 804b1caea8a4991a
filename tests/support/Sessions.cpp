#include "tests/support/Sessions.h"

#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include "core/platform/Process.h"
#include "core/storage/files/ZipReader.h"
#include <QProcess>
#include <QXmlStreamReader>

namespace tessera::test {
namespace {

namespace fs = std::filesystem;

ReadSession readReaper(const fs::path& path) {
    ReadSession session;
    std::vector<std::string> blocks;
    std::istringstream lines(contentOf(path));
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line);
        std::string key;
        words >> key >> std::ws;
        const auto text = [&words] {
            std::string inside;
            const auto quote = static_cast<char>(words.get());
            std::getline(words, inside, quote);
            return inside;
        };
        const auto clip = [&session]() -> ReadSession::Clip& { return session.tracks.back().clips.back(); };
        double shape = 0;
        const std::map<std::string, std::function<void()>> readers{
            {">", [&] { blocks.pop_back(); }},
            {"<TRACK", [&] { session.tracks.emplace_back(); }},
            {"<ITEM", [&] { session.tracks.back().clips.emplace_back(); }},
            {"NAME", [&] { session.tracks.back().name += blocks.back() == "<TRACK" ? text() : ""; }},
            {"MUTESOLO", [&] { words >> session.tracks.back().muted; }},
            {"POSITION", [&] { words >> clip().startSeconds; }},
            {"LENGTH", [&] { words >> clip().seconds; }},
            {"SOFFS", [&] { words >> clip().mediumSeconds; }},
            {"FADEIN", [&] { words >> shape >> clip().fadeInSeconds; }},
            {"FADEOUT", [&] { words >> shape >> clip().fadeOutSeconds; }},
            {"FILE", [&] { clip().medium = share(readBack(path.parent_path() / text())); }}};
        if (key.starts_with('<')) {
            blocks.push_back(key);
        }
        if (readers.contains(key)) {
            readers.at(key)();
        }
    }
    EXPECT_THAT(blocks, testing::IsEmpty());
    return session;
}

using ElementReaders = std::map<std::string, std::function<void(QXmlStreamReader&)>>;

/// A reader's key is the name of the element, after that of its parent and a slash.
void readElements(const fs::path& path, const ElementReaders& readers) {
    QXmlStreamReader xml(QByteArray::fromStdString(contentOf(path)));
    std::vector<std::string> open{""};
    while (!xml.atEnd()) {
        if (xml.readNext() == QXmlStreamReader::StartElement) {
            const std::string key = open.back() + "/" + xml.name().toString().toStdString();
            open.push_back(xml.name().toString().toStdString());
            if (readers.contains(key)) {
                readers.at(key)(xml);
            }
        }
        if (xml.isEndElement()) {
            open.pop_back();
        }
    }
    EXPECT_FALSE(xml.hasError()) << xml.errorString().toStdString();
}

std::string attributeOf(const QXmlStreamReader& xml, const char* name) {
    return xml.attributes().value(name).toString().toStdString();
}

/// From "a123".
double secondsOfTicks(const QString& time) {
    return time.mid(1).toDouble() / 282'240'000;
}

ReadSession readArdour(const fs::path& path) {
    const fs::path media = fs::directory_iterator(path.parent_path() / "interchange")->path() / "audiofiles";
    ReadSession session;
    std::map<std::string, SharedSound> sources;
    std::map<std::string, Index> tracksByPlaylist;
    Index track = 0;
    double* fade = nullptr;
    const auto clip = [&]() -> ReadSession::Clip& { return session.tracks.at(track).clips.back(); };
    readElements(
        path,
        {{"Sources/Source",
          [&](auto& xml) { sources[attributeOf(xml, "id")] = share(readBack(media / attributeOf(xml, "name"))); }},
         {"Routes/Route",
          [&](auto& xml) {
              if (!attributeOf(xml, "audio-playlist").empty()) {
                  tracksByPlaylist[attributeOf(xml, "audio-playlist")] = session.tracks.size();
                  session.tracks.push_back({attributeOf(xml, "name")});
              }
          }},
         {"Route/MuteMaster", [&](auto& xml) { session.tracks.back().muted = attributeOf(xml, "muted") == "1"; }},
         {"Playlists/Playlist", [&](auto& xml) { track = tracksByPlaylist.at(attributeOf(xml, "id")); }},
         {"Playlist/Region",
          [&](QXmlStreamReader& xml) {
              const QStringList extent = xml.attributes().value("length").toString().split('@');
              session.tracks.at(track).clips.push_back({sources.at(attributeOf(xml, "source-0")),
                                                        secondsOfTicks(extent.at(1)), secondsOfTicks(extent.at(0)),
                                                        secondsOfTicks(xml.attributes().value("start").toString())});
          }},
         {"FadeIn/AutomationList", [&](auto& /*xml*/) { fade = &clip().fadeInSeconds; }},
         {"FadeOut/AutomationList", [&](auto& /*xml*/) { fade = &clip().fadeOutSeconds; }},
         {"AutomationList/events", [&](QXmlStreamReader& xml) {
              *fade = secondsOfTicks(xml.readElementText().simplified().split(' ').at(2));
          }}});
    return session;
}

/// With another program's reader, where the tests have one at hand.
void unzip(const fs::path& path, const Folder& into) {
    if (platform::isWindows) {
        ZipReader archive(path);
        while (const auto entry = archive.next()) {
            writeText(into / entry->name, archive.read());
        }
        return;
    }
    QProcess cmake;
    cmake.setWorkingDirectory(into.path().string().c_str());
    cmake.start("cmake", {"-E", "tar", "xf", absolute(path).string().c_str()});
    EXPECT_TRUE(cmake.waitForFinished() && cmake.exitCode() == 0) << cmake.readAllStandardError().toStdString();
}

ReadSession readDawProject(const fs::path& path) {
    const Folder unpacked;
    unzip(path, unpacked);
    EXPECT_TRUE(exists(unpacked / "metadata.xml"));

    ReadSession session;
    std::map<std::string, Index> tracksById;
    Index track = 0;
    double laneEndSeconds = 0;
    const auto addToGroup = [&](QXmlStreamReader& xml) {
        tracksById[attributeOf(xml, "id")] = session.tracks.size() - 1;
    };
    readElements(
        unpacked / "project.xml",
        {{"Structure/Track",
          [&](auto& xml) {
              session.tracks.push_back({attributeOf(xml, "name")});
              addToGroup(xml);
          }},
         {"Track/Track", addToGroup},
         {"Channel/Mute", [&](auto& xml) { session.tracks.back().muted |= attributeOf(xml, "value") == "true"; }},
         {"Lanes/Lanes",
          [&](auto& xml) {
              track = tracksById.at(attributeOf(xml, "track"));
              laneEndSeconds = 0;
          }},
         {"Clips/Clip",
          [&](QXmlStreamReader& xml) {
              const auto number = [&xml](const char* name) { return xml.attributes().value(name).toDouble(); };
              EXPECT_GT(number("time") + 1e-9, laneEndSeconds) << "clips of one lane must not overlap";
              laneEndSeconds = number("time") + number("duration");
              session.tracks.at(track).clips.push_back({nullptr, number("time"), number("duration"),
                                                        number("playStart"), number("fadeInTime"),
                                                        number("fadeOutTime")});
          }},
         {"Audio/File", [&](auto& xml) {
              session.tracks.at(track).clips.back().medium = share(readBack(unpacked / attributeOf(xml, "path")));
          }}});
    EXPECT_EQ(session.tracks.back().name, "Master");
    session.tracks.pop_back();
    return session;
}

} // namespace

Matrix ReadSession::played(int rateHz, Index length) const {
    Matrix sum(length, 1);
    const auto rampAt = [](double seconds, double fadeSeconds) {
        return seconds < fadeSeconds ? seconds / fadeSeconds : 1;
    };
    for (const Track& track : tracks) {
        for (const Clip& clip : track.muted ? std::vector<Clip>() : track.clips) {
            for (Index sample = 0; sample < static_cast<Index>(std::llround(clip.seconds * rateHz)); ++sample) {
                const double seconds = static_cast<double>(sample) / rateHz;
                const auto place =
                    static_cast<Index>(std::llround((clip.mediumSeconds + seconds) * clip.medium->rateHz));
                sum.row(static_cast<Index>(std::llround(clip.startSeconds * rateHz)) + sample) +=
                    static_cast<float>(clip.medium->samples(place, 0) * rampAt(seconds, clip.fadeInSeconds) *
                                       rampAt(clip.seconds - seconds, clip.fadeOutSeconds));
            }
        }
    }
    return sum;
}

ReadSession readSession(const fs::path& path) {
    if (path.extension() == ".rpp") {
        return readReaper(path);
    }
    return path.extension() == ".ardour" ? readArdour(path) : readDawProject(path);
}

} // namespace tessera::test
