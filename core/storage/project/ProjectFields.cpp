#include "core/storage/project/ProjectFields.h"

#include "core/piece/Sections.h"
#include "core/run/ComparisonChoices.h"
#include "core/storage/project/FactorEditJson.h"

#include <cmath>

namespace tessera {
namespace {

PaintStroke readPaintStroke(const JsonField& object) {
    const JsonField semitones = object.at("semitones");
    if (std::abs(semitones.number()) > 120 || semitones.number() != std::round(semitones.number())) {
        semitones.refuse("a whole number from -120 to 120");
    }
    return {object.flagOf("erases", false), readInterval(object.at("target")), readInterval(object.at("source")),
            static_cast<int>(semitones.number()), object.at("after-iterations").count()};
}

/// Checks only the value's type. Its range is the parameter's to check.
Value readValue(const JsonField& field, const Parameter& parameter) {
    const Json& stored = field.json();
    if (!parameter.choices.empty() && stored.is_string()) {
        return field.text();
    }
    if (parameter.choices.empty() && stored.is_number()) {
        return field.number();
    }
    const bool isItsWord = stored.is_string() && !field.text().empty() &&
                           (field.text() == parameter.highestWord || Value(field.text()) == automaticValue);
    if (!isItsWord) {
        field.refuse(parameter.describeRange());
    }
    return parameter.parse(field.text());
}

} // namespace

Interval readInterval(const JsonField& pair) {
    const std::vector<JsonField> ends = pair.items();
    const Interval interval = ends.size() == 2 ? Interval{ends[0].number(), ends[1].number()} : Interval{0, 0};
    if (!(interval.length() > 0 && interval.length() < 1e12)) {
        pair.refuse("a start and a later end");
    }
    return interval;
}

Pointer readPointer(const JsonField& object) {
    const auto stretchOn = [&object](const char* axis) {
        const auto stretch = object.find(axis);
        return stretch && !stretch->json().is_null() ? std::optional(readInterval(*stretch)) : std::nullopt;
    };
    return {object.at("panel").text(), stretchOn("x"), stretchOn("y"), object.textOf("label")};
}

Edit readEdit(const JsonField& object) {
    Edit edit{object.flagOf("muted", false)};
    if (const auto trim = object.find("trim"); trim && !trim->json().is_null()) {
        edit.trim = readInterval(*trim);
    }
    std::ranges::transform(object.itemsOf("banned"), std::back_inserter(edit.banned), readInterval);
    std::ranges::transform(object.itemsOf("favoured"), std::back_inserter(edit.favoured), readInterval);
    const std::vector<std::string> parts = object.textsOf("muted-parts");
    edit.mutedParts = {parts.begin(), parts.end()};
    if (const auto weight = object.find("weight")) {
        edit.weight = weight->numberIn({0.01, 100});
    }
    if (const auto range = object.find("semitones"); range && !range->json().is_null()) {
        const std::vector<JsonField> ends = range->items();
        if (ends.size() != 2 || ends[0].number() > ends[1].number()) {
            range->refuse("a lowest and a highest transposition");
        }
        edit.semitones = {std::round(ends[0].numberIn({-36, 36})), std::round(ends[1].numberIn({-36, 36}))};
    }
    for (const JsonField& section : object.itemsOf("unticked-in")) {
        edit.excludedFrom.insert(section.count());
    }
    std::ranges::transform(object.itemsOf("painted"), std::back_inserter(edit.painted), readPaintStroke);
    std::ranges::transform(object.itemsOf("factor-edits"), std::back_inserter(edit.factorEdits), factorEditFromJson);
    return edit;
}

Settings readSettings(const std::map<std::string, JsonField>& fields, const std::vector<Parameter>& parameters) {
    Settings settings;
    for (const auto& [key, field] : fields) {
        if (const auto parameter = std::ranges::find(parameters, key, &Parameter::key); parameter != parameters.end()) {
            settings.values[key] = readValue(field, *parameter);
        } else {
            settings.values[key] = field.json().is_string() ? Value(field.text()) : Value(field.number());
        }
    }
    return settings;
}

std::vector<Section> readSections(const JsonField& piece, const Method& method) {
    std::vector<Section> sections;
    for (const JsonField& object : piece.itemsOf("sections")) {
        const Section section{object.at("id").count(),
                              object.at("start").number(),
                              object.textOf("name"),
                              object.textOf("preset"),
                              readSettings(object.membersOf("settings"), method.parameters),
                              object.flagOf("locked", false)};
        if (section.id == 0 || std::ranges::count(sections, section.id, &Section::id) > 0) {
            object.at("id").refuse("a number from 1 up that no other section has");
        }
        if (sections.empty() ? section.startSeconds != 0 : section.startSeconds <= sections.back().startSeconds) {
            object.at("start").refuse(sections.empty() ? "0" : "later than the section before");
        }
        method.checkSettings(method.recipe(section.preset).settings.overriddenBy(section.settings));
        sections.push_back(section);
    }
    return sections;
}

std::vector<CurvePoint> readCurve(const JsonField& piece, const Method& method) {
    std::vector<CurvePoint> curve;
    for (const JsonField& point : piece.itemsOf("curve")) {
        const std::vector<JsonField> pair = point.items();
        if (pair.size() != 2 || (!curve.empty() && pair[0].number() <= curve.back().seconds)) {
            point.refuse("a time after the point before, and a value");
        }
        curve.push_back({pair[0].numberIn({0, 1e6}), pair[1].numberIn(curveParameterOf(method).range)});
    }
    return curve;
}

Bookmark readPosition(const JsonField& parent) {
    const auto at = parent.find("position");
    if (!at || at->json() == "end") {
        return {};
    }
    if (!at->json().is_object()) {
        at->refuse("\"end\" or an object");
    }
    return {at->textOf("stage"), at->at("iteration").count(), at->textOf("step")};
}

Sweep readSweep(const JsonField& object, const Method& method) {
    const Parameter swept = sweptParameter(method, object.at("setting").text());
    Sweep sweep{.setting = swept.key, .panel = object.textOf("panel")};
    for (const JsonField& value : object.at("values").items()) {
        sweep.values.push_back(readValue(value, swept));
    }
    checkSweep(method, sweep);
    return sweep;
}

} // namespace tessera
