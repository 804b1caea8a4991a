#include "ui/export/ResultExports.h"

#include "core/base/Error.h"
#include "core/storage/export/Results.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/formats/matrices/MatrixCsv.h"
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

ResultExports::ResultExports(SharedResponse response, QString name, FilesInUse inUse, Exporter& exporter,
                             FileDialogs& dialogs, QWidget* window)
    : response_(std::move(response)), draft_(*response_), name_(std::move(name)), inUse_(std::move(inUse)),
      exporter_(exporter), dialogs_(dialogs), window_(window) {}

bool ResultExports::measure(const std::function<void(const Snapshot&)>& job) {
    return draft_.measure(window_, exporter_.threads(), job);
}

std::vector<Part> ResultExports::requireParts() const {
    return requireFacet<MadeOfParts>(*response_, "parts").parts();
}

void ResultExports::sound(const SoundShape& shape, std::optional<Interval> selection, const ExportChoices& choices) {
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
        const SoundOptions options{depths.at(choice->format), selection, choices.embedsProject};
        exporter_.writeFrom(draft_, choice->path,
                            [&exporter = exporter_, path = choice->path, options,
                             recipe = response_->recipe](const Snapshot& snapshot) {
                                exporter.remark(exportSound(path, snapshot, recipe, options));
                            });
    }
}

void ResultExports::stems(ExportChoices& choices, std::optional<Interval> selection) {
    requireFacet<MadeOfParts>(*response_, "parts");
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
        exporter_.writeFrom(
            draft_, folder,
            [&exporter = exporter_, made, folder, chosen = options(), inUse = inUse_](const Snapshot& snapshot) {
                exporter.remark(made->write(folder, snapshot, chosen, inUse));
            });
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
        if (!nested || dialogs_.mayOverwrite(path)) {
            writeSession(path, choices.format, made.at(choices.grouping), choices.depth);
        }
    }
}

void ResultExports::writeSession(const fs::path& path, daw::Format format, const daw::SessionExport& made,
                                 Depth depth) {
    exporter_.writeFrom(draft_, path, [&exporter = exporter_, made, path, format, depth](const Snapshot& snapshot) {
        exporter.remark(made.write(path, format, snapshot, depth));
    });
}

void ResultExports::grains() {
    requireFacet<MadeOfGrains>(*response_, "grains");
    std::array<std::string, 2> lists;
    std::optional<daw::SessionExport> baked;
    const bool measured = measure([&](const Snapshot& snapshot) {
        lists = {grainList(listedGrains(snapshot, response_->recipe, FileNaming::FromSource)),
                 grainList(listedGrains(snapshot, response_->recipe, FileNaming::FullPath))};
        baked.emplace(snapshot, response_->recipe, Grouping::BySound, daw::Fades::Baked);
    });
    if (!measured || !baked) {
        return;
    }
    const auto choice = dialogs_.askToSave(
        "Export Grains", "grains",
        {withSize({"CSV", ".csv"}, {1, static_cast<double>(lists[0].size())}),
         withSize({"CSV with full paths", ".csv"}, {1, static_cast<double>(lists[1].size())}),
         withSize({"CSV with baked sounds", ".csv"}, baked->size(daw::Format::ClipList, Depth::Bits24))});
    if (choice && choice->format < lists.size()) {
        exporter_.write(choice->path, [path = choice->path, list = lists.at(choice->format)](Context& /*context*/) {
            writeAtomically(path, {list});
        });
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
        exporter_.write(
            folder, [folder, all, inUse = inUse_](Context& context) { writeMatrices(folder, all, inUse, context); });
    }
}

void ResultExports::table() {
    requireFacet<Tabulated>(*response_, "table");
    if (const auto choice = dialogs_.askToSave("Export Table", name_ + " model", {{"CSV", ".csv"}})) {
        exporter_.writeFrom(draft_, choice->path, [path = choice->path](const Snapshot& snapshot) {
            writeAtomically(path, {matrixAsCsv(snapshot.run().as<Tabulated>().table(snapshot))});
        });
    }
}

void ResultExports::part(const PartId& id, const SoundShape& shape, std::function<void(const fs::path&)> then) {
    const std::vector<Part> parts = requireParts();
    const auto number = static_cast<Index>(std::ranges::find(parts, id, &Part::id) - parts.begin());
    if (number == parts.size()) {
        throw Error("The result no longer has that part. Nothing was exported.");
    }
    const fs::path stem = stemPaths({}, grouped(parts, response_->recipe, Grouping::BySound)).at(number);
    const auto choice = dialogs_.askToSave("Keep the Part as a File", toQt(stem.stem().string()),
                                           {withSize({"Float WAV", ".wav"}, {1, shape.bytesAs({Depth::Float})})});
    if (choice) {
        const auto write = [path = choice->path, number](const Snapshot& snapshot) {
            exportPart(path, snapshot, number);
        };
        exporter_.writeFrom(draft_, choice->path, write, [path = choice->path, then = std::move(then)] { then(path); });
    }
}

} // namespace tessera::ui
