#include "ui/export/FigureExports.h"

#include "core/storage/export/ExportSize.h"
#include "core/storage/files/OutputFile.h"
#include "ui/FileDialogs.h"
#include "ui/Strings.h"
#include "ui/plot/Proof.h"

#include <QClipboard>
#include <QGuiApplication>

namespace tessera::ui {

FigureExports::FigureExports(Scene scene, Exporter& exporter, FileDialogs& dialogs)
    : scene_(std::move(scene)), exporter_(exporter), dialogs_(dialogs) {}

FigureOptions FigureExports::optionsOnScreen(FigureOptions options) const {
    const ViewState& state = scene_.state;
    Presentation& presentation = options.presentation;
    const bool isEnlarged = findPanel(scene_.styled.view, state.enlarged) != nullptr;
    options.strip.clear();
    presentation.panels = isEnlarged ? std::vector{state.enlarged} : state.presentation.panels;
    presentation.columns = state.presentation.columns;
    presentation.titles.clear();
    addMissing(presentation, state.presentation);
    return options;
}

FigureOptions FigureExports::quickOptions() const {
    return optionsOnScreen(rememberedFigureOptions(scene_.method.key));
}

FigureOptions FigureExports::rememberedOptions() const {
    const FigureOptions remembered = rememberedFigureOptions(scene_.method.key);
    FigureOptions options = optionsOnScreen(remembered);
    options.strip = remembered.strip;
    if (options.presentation.panels.empty()) {
        options.presentation.panels = remembered.presentation.panels;
        options.presentation.columns = remembered.presentation.columns;
    }
    options.presentation.titles.insert(remembered.presentation.titles.begin(), remembered.presentation.titles.end());
    // A comparison, say, has other panels than the run that these were chosen for.
    const std::vector<OfferedPanel> offered = panelsOffered(scene_.styled.view, run());
    std::erase_if(options.presentation.panels, [&offered](const std::string& id) {
        return id != Presentation::gap && std::ranges::count(offered, id, &OfferedPanel::id) == 0;
    });
    return options;
}

void FigureExports::remember(const FigureOptions& options) const {
    rememberFigureOptions(options, scene_.method.key);
}

Composer FigureExports::composerFor(const FigureOptions& options) const {
    const Prepared& prepared = *scene_.response.prepared;
    return {&scene_.method, prepared.recipe, prepared.run, scene_.styled, scene_.state.pointers, options};
}

ShotList FigureExports::shotListFor(const FigureOptions& options) const {
    const std::optional<Inspection>& inspection = scene_.response.inspection;
    return ui::shotListFor(options, inspection && !inspection->after.empty() ? scene_.state.pick : std::nullopt);
}

void FigureExports::fetchShots(const ShotList& list, std::function<void(std::vector<Shot>, QString)> receive) {
    exporter_.fetchShots(scene_.response, viewOptions(), list, std::move(receive));
}

bool FigureExports::measure(const std::function<void(const Snapshot&)>& job) {
    return Draft(scene_.response).measure(dialogs_.window(), exporter_.threads(), job);
}

bool FigureExports::save(const FigureOptions& options, const std::vector<Shot>& shots) {
    const Figure figure = proofOf(composerFor(options).figureOf(shots)).figure;
    std::array<QByteArray, 3> files{QByteArray(), figure.svg(), figure.pdf()};
    if (!measure([&files, image = figure.image()](const Snapshot& /*snapshot*/) { files[0] = encodePng(image); })) {
        return false;
    }
    std::vector<FileDialogs::Format> formats{{"PNG at 300 dpi", ".png"}, {"SVG", ".svg"}, {"PDF", ".pdf"}};
    for (Index format = 0; format < formats.size(); ++format) {
        formats[format].name += ", " + toQt(ExportSize{1, static_cast<double>(files.at(format).size())}.describe());
    }
    const auto choice = dialogs_.askToSave("Export Figure", "figure", formats);
    if (choice) {
        exporter_.write(choice->path, [path = choice->path, bytes = files.at(choice->format)](Context& context) {
            context.throwIfCancelled();
            writeAtomically(path, {bytes.toStdString()});
        });
    }
    return choice.has_value();
}

bool FigureExports::saveAnimation(const FigureOptions& options) {
    ShotList list = shotListFor(options);
    list.strip.clear();
    // The first frame and the last are known without running again, and the others lie between them.
    const Animation animation(run().steps(), scene_.response.position);
    Shot first;
    Shot last;
    const auto shootEnds = [&](const Snapshot& snapshot) {
        list.pick = pickFor(snapshot, viewOptions(), list);
        last = takeShots(snapshot, viewOptions(), list).front();
        first = takeShots(snapshot.other(animation.positions().front()), viewOptions(), list).front();
    };
    if (!measure(shootEnds)) {
        return false;
    }
    const FramePainter painter(composerFor(options), last);
    ExportSize size;
    if (!measure([&, ends = std::vector{painter(first), painter(last)}](const Snapshot& /*snapshot*/) {
            size.bytes = animation.estimatedBytes(ends);
        })) {
        return false;
    }
    const auto choice =
        dialogs_.askToSave("Export Animation", "animation", {{"Animated GIF, about " + toQt(size.describe()), ".gif"}});
    if (choice) {
        exporter_.writeAnimation(scene_.response, viewOptions(), list, painter, choice->path);
    }
    return choice.has_value();
}

void FigureExports::copy(const FigureOptions& options, const std::vector<Shot>& shots) const {
    QGuiApplication::clipboard()->setImage(composerFor(options).figureOf(shots).image());
}

} // namespace tessera::ui
