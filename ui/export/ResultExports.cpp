#include "ui/export/ResultExports.h"

#include "core/base/Error.h"
#include "core/io/OutputFile.h"
#include "core/io/Results.h"
#include "core/io/matrices/MatrixCsv.h"
#include "ui/Strings.h"
#include "ui/export/OptionsDialog.h"

namespace tessera::ui {
namespace {

namespace fs = std::filesystem;

const std::vector<std::pair<QString, Depth>> wavDepths{
    {"24-bit WAV", Depth::Bits24}, {"16-bit WAV", Depth::Bits16}, {"Float WAV", Depth::Float}};
const std::vector<std::pair<QString, Grouping>> groupings{{"Sound", Grouping::BySound}, {"Folder", Grouping::ByFolder}};

struct SessionKind {
    daw::Format format;
    FileDialogs::Format file;
};

const std::vector<SessionKind> sessionKinds{
    {daw::Format::Reaper, {"REAPER", ".rpp"}},
    {daw::Format::Ardour, {"Ardour", ".ardour"}},
    {daw::Format::DawProject, {"DAWproject, for Bitwig, Studio One or Cubase", ".dawproject"}}};

FileDialogs::Format withSize(const FileDialogs::Format& format, const ExportSize& size) {
    return {format.name + ", " + toQt(size.describe()), format.suffix};
}

QString describeSelection(Interval seconds) {
    return toQt(join(formatFixed(seconds.low, 2), " s to ", formatFixed(seconds.high, 2), " s"));
}

/// A command may have been chosen before its result was known.
template <typename Facet>
const Facet& requireFacet(const Response& response, const char* what) {
    const auto* facet = response.run().facet<Facet>();
    return facet != nullptr ? *facet : throw Error(join("This result has no ", what, ". Nothing was exported."));
}

} // namespace

ResultExports::ResultExports(SharedResponse response, QString name, Exporter& exporter, FileDialogs& dialogs,
                             QWidget* window)
    : response_(std::move(response)), draft_(*response_), name_(std::move(name)), exporter_(exporter),
      dialogs_(dialogs), window_(window) {}

bool ResultExports::measure(const std::function<void(const Snapshot&)>& job) {
    return draft_.measure(window_, exporter_.threads(), job);
}

std::vector<Part> ResultExports::requireParts() const {
    return requireFacet<MadeOfParts>(*response_, "parts").parts();
}

void ResultExports::requireNoInput(const fs::path& path) const {
    if (response_->prepared->reads(path)) {
        throw Error(join(inQuotes(path.string()), " is one of this project's inputs. Export under another name."));
    }
}

void ResultExports::sound(const SoundShape& shape, std::optional<Interval> selection) {
    std::vector<FileDialogs::Format> formats;
    std::vector<Depth> depths;
    const auto offer = [&](const FileDialogs::Format& format, Depth depth) {
        formats.push_back(withSize(format, {1, shape.bytesAs({depth, selection}), format.suffix != ".wav"}));
        depths.push_back(depth);
    };
    for (const auto& [label, depth] : wavDepths) {
        offer({label, ".wav"}, depth);
    }
    // Only a WAV holds the time stamp.
    if (!selection) {
        offer({"24-bit FLAC", ".flac"}, Depth::Bits24);
        offer({"16-bit FLAC", ".flac"}, Depth::Bits16);
    }
    const QString name = name_ + " " + toQt(response_->run().as<Audible>().resultTrack().id);
    const auto choice =
        selection ? dialogs_.askToSave("Export " + describeSelection(*selection), name + " selection", formats)
                  : dialogs_.askToSave("Export Sound", name, formats);
    if (choice) {
        requireNoInput(choice->path);
        exporter_.writeFrom(draft_, choice->path,
                            [path = choice->path, options = SoundOptions{depths.at(choice->format), selection},
                             recipe = response_->recipe](const Snapshot& snapshot) {
                                const Bookmark position = bookmarkAt(snapshot.run().steps(), snapshot.position());
                                exportSound(path, *snapshot.mix(recipe), options, recipeComment(recipe, position, path),
                                            snapshot.context());
                            });
    }
}

void ResultExports::stems(ExportChoices& choices, std::optional<Interval> selection) {
    const std::vector<Part> parts = requireParts();
    std::shared_ptr<const Stems> made;
    if (!measure([&](const Snapshot& snapshot) { made = share(Stems(snapshot, response_->recipe)); })) {
        return;
    }
    bool onlySelection = false;
    const auto options = [&] {
        return StemOptions{
            {choices.depth, onlySelection ? selection : std::nullopt}, choices.grouping, choices.skipsSilent};
    };
    OptionsDialog dialog(
        "Export Stems", [&] { return made->size(options()); }, window_);
    dialog.addChoice("One stem for each", choices.grouping, groupings);
    dialog.addChoice("Format", choices.depth, wavDepths);
    dialog.addSwitch("Leave out silent stems", choices.skipsSilent);
    if (selection && made->shape().holds(*selection)) {
        dialog.addSwitch("Only the selection, " + describeSelection(*selection), onlySelection);
    }
    if (!dialog.ask()) {
        return;
    }
    for (const fs::path& folder : dialogs_.askForFolder("Export the Stems into a Folder")) {
        const std::vector<fs::path> paths = stemPaths(folder, grouped(parts, response_->recipe, choices.grouping));
        std::ranges::for_each(paths, [this](const fs::path& path) { requireNoInput(path); });
        if (dialogs_.mayOverwrite(paths)) {
            exporter_.writeFrom(draft_, folder, [made, folder, chosen = options()](const Snapshot& snapshot) {
                made->write(folder, snapshot, chosen);
            });
        }
    }
}

void ResultExports::session(ExportChoices& choices) {
    std::map<Grouping, daw::SessionExport> made;
    const auto makeBoth = [&](const Snapshot& snapshot) {
        for (const auto& [label, grouping] : groupings) {
            made.try_emplace(grouping, snapshot, response_->recipe, grouping, daw::Fades::OnClips);
        }
    };
    if (requireParts().empty() || !measure(makeBoth)) {
        return;
    }
    std::vector<std::pair<QString, daw::Format>> formats;
    formats.reserve(sessionKinds.size());
    for (const SessionKind& kind : sessionKinds) {
        formats.emplace_back(kind.file.name, kind.format);
    }
    OptionsDialog dialog(
        "Export Session", [&] { return made.at(choices.grouping).size(choices.format, choices.depth); }, window_);
    dialog.addChoice("Session for", choices.format, formats);
    dialog.addChoice("One track for each", choices.grouping, groupings);
    dialog.addChoice("Media", choices.depth, wavDepths);
    if (!dialog.ask()) {
        return;
    }
    const FileDialogs::Format& file = std::ranges::find(sessionKinds, choices.format, &SessionKind::format)->file;
    if (const auto choice = dialogs_.askToSave("Export Session", name_, {file})) {
        // Ardour fills the folder of a session with folders of its own, so the session gets one to itself.
        const fs::path folder = choice->path.parent_path();
        const bool nested = choices.format == daw::Format::Ardour && folder.filename() != choice->path.stem();
        const fs::path path = nested ? folder / choice->path.stem() / choice->path.filename() : choice->path;
        if (!nested || dialogs_.mayOverwrite({path})) {
            writeSession(path, choices.format, made.at(choices.grouping), choices.depth);
        }
    }
}

void ResultExports::writeSession(const fs::path& path, daw::Format format, const daw::SessionExport& made,
                                 Depth depth) {
    requireNoInput(path);
    daw::requireApartFromMedia(*response_->prepared, path, format);
    exporter_.writeFrom(draft_, path, [made, path, format, depth](const Snapshot& snapshot) {
        made.write(path, format, snapshot, depth);
    });
}

void ResultExports::grains() {
    requireFacet<MadeOfGrains>(*response_, "grains");
    std::string list;
    std::optional<daw::SessionExport> baked;
    const bool measured = measure([&](const Snapshot& snapshot) {
        list = grainList(snapshot.run().as<MadeOfGrains>().grains(snapshot));
        baked.emplace(snapshot, response_->recipe, Grouping::BySound, daw::Fades::Baked);
    });
    if (!measured || !baked) {
        return;
    }
    const auto choice = dialogs_.askToSave(
        "Export Grains", "grains",
        {withSize({"CSV", ".csv"}, {1, static_cast<double>(list.size())}),
         withSize({"CSV with baked sounds", ".csv"}, baked->size(daw::Format::ClipList, Depth::Bits24))});
    if (choice && choice->format == 0) {
        requireNoInput(choice->path);
        exporter_.write(choice->path,
                        [path = choice->path, list](Context& /*context*/) { writeAtomically(path, {list}); });
    } else if (choice) {
        writeSession(choice->path, daw::Format::ClipList, *baked, Depth::Bits24);
    }
}

void ResultExports::matrices() {
    requireFacet<Factorisation>(*response_, "matrices");
    NamedMatrices all;
    if (!measure([&all](const Snapshot& snapshot) { all = snapshot.run().as<Factorisation>().matrices(snapshot); })) {
        return;
    }
    for (const fs::path& folder :
         dialogs_.askForFolder("Export the Matrices into a Folder: " + toQt(sizeOf(all).describe()))) {
        std::vector<fs::path> paths;
        for (const auto& [name, matrix] : all) {
            requireNoInput(paths.emplace_back(folder / (name + ".npy")));
        }
        if (dialogs_.mayOverwrite(paths)) {
            exporter_.write(folder, [folder, all](Context& context) { writeMatrices(folder, all, context); });
        }
    }
}

void ResultExports::table() {
    requireFacet<Tabulated>(*response_, "table");
    if (const auto choice = dialogs_.askToSave("Export Table", name_ + " model", {{"CSV", ".csv"}})) {
        requireNoInput(choice->path);
        exporter_.writeFrom(draft_, choice->path, [path = choice->path](const Snapshot& snapshot) {
            writeMatrixAsCsv(path, snapshot.run().as<Tabulated>().table(snapshot));
        });
    }
}

void ResultExports::part(const PartId& id, const SoundShape& shape, std::function<void(const fs::path&)> then) {
    const std::vector<Part> parts = requireParts();
    const auto number = static_cast<Index>(std::ranges::find(parts, id, &Part::id) - parts.begin());
    if (number == parts.size()) {
        throw Error("The result no longer has that part. Nothing was exported.");
    }
    const SoundOptions options{Depth::Float};
    const fs::path stem = stemPaths({}, grouped(parts, response_->recipe, Grouping::BySound)).at(number);
    const auto choice = dialogs_.askToSave("Keep the Part as a File", toQt(stem.stem().string()),
                                           {withSize({"Float WAV", ".wav"}, {1, shape.bytesAs(options)})});
    if (choice) {
        requireNoInput(choice->path);
        const auto write = [path = choice->path, number, options](const Snapshot& snapshot) {
            exportSound(path, snapshot.run().as<MadeOfParts>().renderParts(snapshot, {number}), options, {},
                        snapshot.context());
        };
        exporter_.writeFrom(draft_, choice->path, write, [path = choice->path, then = std::move(then)] { then(path); });
    }
}

} // namespace tessera::ui
