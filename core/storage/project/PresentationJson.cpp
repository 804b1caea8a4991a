#include "core/storage/project/PresentationJson.h"

#include "core/base/Text.h"

namespace tessera {

Json toJson(const Presentation& presentation) {
    Json object = Json::object();
    if (!presentation.panels.empty()) {
        object["panels"] = presentation.panels;
    }
    if (presentation.columns > 0) {
        object["columns"] = presentation.columns;
    }
    if (!presentation.titles.empty()) {
        object["titles"] = presentation.titles;
    }
    for (const auto& [key, isOn] :
         {std::pair("letters", presentation.lettered), std::pair("square-cells", presentation.squareCells),
          std::pair("frame-numbers", presentation.frameNumbers)}) {
        if (isOn) {
            object[key] = true;
        }
    }
    if (presentation.colourScale) {
        object["colour-scale"] = presentation.colourScale == MapScale::Decibels ? "db" : "linear";
    }
    return object;
}

Presentation presentationFrom(const JsonField& object) {
    Presentation presentation{.panels = object.textsOf("panels"),
                              .lettered = object.flagOf("letters", false),
                              .squareCells = object.flagOf("square-cells", false),
                              .frameNumbers = object.flagOf("frame-numbers", false)};
    if (const auto columns = object.find("columns")) {
        presentation.columns = columns->count();
        if (presentation.columns > Presentation::mostColumns) {
            columns->refuse(join("a whole number up to ", Presentation::mostColumns));
        }
    }
    for (const auto& [panel, title] : object.membersOf("titles")) {
        presentation.titles[panel] = title.text();
    }
    if (const auto scale = object.find("colour-scale")) {
        if (scale->text() != "db" && scale->text() != "linear") {
            scale->refuse(R"("db" or "linear")");
        }
        presentation.colourScale = scale->text() == "db" ? MapScale::Decibels : MapScale::Linear;
    }
    return presentation;
}

} // namespace tessera
