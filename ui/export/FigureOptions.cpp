#include "ui/export/FigureOptions.h"

#include "core/base/Error.h"
#include "core/storage/project/PresentationJson.h"
#include "ui/Strings.h"

#include <QSettings>

namespace tessera::ui {
namespace {

constexpr const char* figureKey = "figure";
constexpr const char* figureFormatName = "tessera-figure";

FigureOptions optionsFrom(const JsonField& stored, const std::string& method) {
    const double heightCm = stored.at("height").number();
    FigureOptions options{.presentation = presentationFrom(stored.at("presentation")),
                          .strip = stored.textOf("strip"),
                          .sizeCm = {stored.at("width").numberIn(Figure::sidesCm),
                                     heightCm == 0 ? 0 : stored.at("height").numberIn(Figure::sidesCm)},
                          .style = static_cast<FigureStyle>(std::min<Index>(stored.at("style").count(), 2)),
                          .captioned = stored.flagOf("caption", true)};
    if (const auto points = stored.find("type-size")) {
        options.typePoints = points->numberIn(Figure::typeSizesPoints);
    }
    if (stored.textOf("method") != method) {
        options.strip.clear();
        options.presentation.panels.clear();
        options.presentation.titles.clear();
        options.presentation.columns = 0;
    }
    return options;
}

} // namespace

void addMissing(Presentation& chosen, const Presentation& other) {
    chosen.titles.insert(other.titles.begin(), other.titles.end());
    chosen.lettered |= other.lettered;
    chosen.squareCells |= other.squareCells;
    chosen.frameNumbers |= other.frameNumbers;
    chosen.colourScale = chosen.colourScale ? chosen.colourScale : other.colourScale;
}

std::vector<Page> figurePages() {
    return {{"column", "One column", {8.5, 0}},
            {"two-columns", "Two columns", {17.5, 0}},
            {"slide", "Slide", {33.9, 19.1}}};
}

FigureOptions rememberedFigureOptions(const std::string& method) {
    FigureOptions options;
    try {
        readDocument(QSettings().value(figureKey).toString().toStdString(), figureFormatName, 1,
                     [&](const JsonField& stored, Index /*version*/) { options = optionsFrom(stored, method); });
    } catch (const Error&) {
        // Nothing has been stored yet, or somebody has damaged it. Either way the defaults serve.
    }
    return options;
}

void rememberFigureOptions(const FigureOptions& options, const std::string& method) {
    Json stored{{"format", figureFormatName},
                {"version", 1},
                {"method", method},
                {"presentation", toJson(options.presentation)},
                {"strip", options.strip},
                {"width", options.sizeCm.width()},
                {"height", options.sizeCm.height()},
                {"style", static_cast<Index>(options.style)},
                {"caption", options.captioned}};
    if (options.typePoints) {
        stored["type-size"] = *options.typePoints;
    }
    QSettings().setValue(figureKey, toQt(printJson(stored)));
}

} // namespace tessera::ui
