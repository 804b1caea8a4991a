#include "core/storage/export/daw/SessionExport.h"

#include "core/base/Error.h"
#include "core/base/Random.h"
#include "core/storage/export/daw/Formats.h"
#include "core/storage/export/daw/Names.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/StagedFiles.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/files/ZipWriter.h"

namespace tessera::daw {
namespace {

namespace fs = std::filesystem;

/// Ardour refuses a session with two folders in `interchange`, and takes the one that is there whatever its name.
fs::path ardourMediaFolder(const fs::path& sessionFolder) {
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(sessionFolder / "interchange", ignored)) {
        if (entry.is_directory(ignored)) {
            return entry.path() / "audiofiles";
        }
    }
    return sessionFolder / "interchange" / portableName(sessionFolder.filename().string()) / "audiofiles";
}

/// With its usual buffers Ardour plays only silence below about 26 kHz, and few sound cards go below 44.1 kHz.
Index ardourRateFactor(Index rateHz) {
    constexpr std::array<Index, 3> usualRatesHz{44100, 48000, 96000};
    for (const Index usualHz : usualRatesHz) {
        if (usualHz % rateHz == 0 && rateHz < usualRatesHz.front()) {
            return usualHz / rateHz;
        }
    }
    return divideRoundingUp(usualRatesHz.front(), rateHz);
}

/// Sessions that share a folder must not share media, even where their names differ only in what is not portable.
std::string mediaPrefixOf(const fs::path& path) {
    const std::string name = path.stem().string();
    std::string prefix = portableName(name);
    if (prefix != name) {
        std::uint64_t hash = 0;
        for (const char letter : name) {
            hash = scramble(hash + static_cast<unsigned char>(letter));
        }
        prefix += "-" + std::to_string(hash % 10'000);
    }
    return prefix;
}

/// Empty for DAWproject, which holds its media itself.
fs::path mediaFolderOf(const fs::path& path, Format format) {
    const fs::path folder = plainForm(path).parent_path();
    switch (format) {
    case Format::Reaper:
        return folder / (mediaPrefixOf(path) + " media");
    case Format::Ardour:
        return ardourMediaFolder(folder);
    case Format::ClipList:
        return folder / (mediaPrefixOf(path) + " sounds");
    case Format::DawProject:
        break;
    }
    return {};
}

Index mediumSamplesOf(const Multitrack& multitrack) {
    Index samples = 0;
    for (const ClipTrack& track : multitrack.tracks) {
        for (const Medium& medium : track.media) {
            samples += medium.lengthSamples;
        }
    }
    return samples;
}

/// Returns the name that the file has got.
using MediumStore = std::function<std::string(const std::string& fileName, const std::string& bytes)>;

/// Renders each medium and hands it to `store`. Returns the multitrack with the files' names and no silent medium.
Multitrack withStoredMedia(Multitrack multitrack, const Snapshot& snapshot, SoundEncoder& encoder,
                           const std::string& prefix, const MediumStore& store) {
    const Index total = mediumSamplesOf(multitrack);
    Index done = 0;
    Index files = 0;
    for (ClipTrack& track : multitrack.tracks) {
        for (Medium& medium : track.media) {
            snapshot.context().report("Writing the media", done, total);
            done += medium.lengthSamples;
            const Sound sound{multitrack.rateHz, medium.render(snapshot)};
            if (!encoder.isSilent(sound)) {
                medium.fileName =
                    store(join(prefix, " ", ++files, " ", portableName(withoutSuffix(track.name)), ".wav"),
                          encoder.encode(sound));
            }
        }
        std::erase_if(track.media, [](const Medium& medium) { return medium.fileName.empty(); });
    }
    std::erase_if(multitrack.tracks, [](const ClipTrack& track) { return track.media.empty(); });
    return multitrack;
}

void stageArchive(StagedFiles& files, const fs::path& path, const Multitrack& multitrack, const Snapshot& snapshot,
                  SoundEncoder& encoder) {
    const std::string mediaFolder = "audio";
    const auto stored = [&](ZipWriter& archive) {
        return withStoredMedia(multitrack, snapshot, encoder, mediaPrefixOf(path),
                               [&](const std::string& fileName, const std::string& bytes) {
                                   archive.add(join(mediaFolder, "/", fileName), bytes, ZipWriter::Packing::Stored);
                                   return fileName;
                               });
    };
    try {
        ZipWriter archive(files.reserve(path));
        archive.add("project.xml", dawProject(stored(archive), mediaFolder), ZipWriter::Packing::Deflated);
        archive.add("metadata.xml", dawProjectMetadata(displayName(path.stem().string())),
                    ZipWriter::Packing::Deflated);
        archive.finish();
    } catch (const std::system_error& failure) {
        refuseToWrite(path, failure.code());
    }
}

} // namespace

Format formatFor(const fs::path& path, const std::string& flag) {
    const std::map<std::string, Format> formats{
        {".rpp", Format::Reaper}, {".ardour", Format::Ardour}, {".dawproject", Format::DawProject}};
    if (!formats.contains(suffixOf(path))) {
        throw UsageError(join(flag, " cannot be ", inQuotes(path.string()),
                              ". Give a name that ends in .rpp, .ardour or .dawproject."));
    }
    return formats.at(suffixOf(path));
}

Multitrack SessionExport::multitrackFor(Format format) const {
    Multitrack written =
        upsampled(multitrack_, format == Format::Ardour ? ardourRateFactor(static_cast<Index>(multitrack_.rateHz)) : 1);
    std::erase_if(written.tracks,
                  [format](const ClipTrack& track) { return format == Format::ClipList && track.muted; });
    return written;
}

ExportSize SessionExport::size(Format format, Depth depth) const {
    // The text of a clip in each format, where DAWproject's is compressed.
    constexpr std::array bytesPerClip{370.0, 1500.0, 40.0, 90.0};
    ExportSize size{.isUpperBound = multitrack_.holdsStems};
    const Multitrack written = multitrackFor(format);
    for (const ClipTrack& track : written.tracks) {
        for (const Medium& medium : track.media) {
            size.files += format == Format::DawProject ? 0 : 1;
            size.bytes += wavBytes(medium.lengthSamples * track.channels, depth) +
                          static_cast<double>(medium.clips.size()) * bytesPerClip.at(static_cast<Index>(format));
        }
    }
    return size;
}

Remarks SessionExport::write(const fs::path& path, Format format, const Snapshot& snapshot, Depth depth) const {
    StagedFiles files;
    if (format == Format::Ardour) {
        files.makeFolder(destinationOf(path).parent_path());
    }
    requireWritableFile(path);
    SoundEncoder encoder(snapshot, recipe_, {depth});
    if (format == Format::DawProject) {
        stageArchive(files, path, multitrack_, snapshot, encoder);
    } else {
        const fs::path folder = mediaFolderOf(path, format);
        files.makeFolder(folder);
        const Multitrack stored = withStoredMedia(multitrackFor(format), snapshot, encoder, mediaPrefixOf(path),
                                                  [&](const std::string& fileName, const std::string& bytes) {
                                                      return files.add(folder / fileName, bytes).filename().string();
                                                  });
        if (format == Format::Ardour) {
            files.write(path, {ardourSession(stored, displayName(path.stem().string()))});
        } else {
            files.write(path,
                        {(format == Format::Reaper ? reaperProject : clipList)(stored, folder.filename().string())});
        }
    }
    files.commit(snapshot.context());
    return encoder.remarksOn(path);
}

} // namespace tessera::daw
