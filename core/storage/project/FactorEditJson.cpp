#include "core/storage/project/FactorEditJson.h"

#include "core/base/Text.h"
#include "core/run/Step.h"

namespace tessera {
namespace {

using EditAction = FactorEdit::Action;

/// In the order of their enumerations.
const std::vector<std::string> editActionWords{"set", "paint", "fix", "release", "remove", "scale", "swap"};
const std::vector<std::string> factorWords{"W", "H"};

template <typename Meaning>
Meaning meaningOfWord(const JsonField& field, const std::vector<std::string>& words) {
    const auto found = std::ranges::find(words, field.text());
    if (found == words.end()) {
        field.refuse(formatAlternatives(words));
    }
    return static_cast<Meaning>(found - words.begin());
}

bool isOfOneFactor(const FactorEdit& edit) {
    return edit.isOfCells() || edit.action == EditAction::Fix || edit.action == EditAction::Release;
}

Range readIndexRange(const JsonField& pair) {
    const std::vector<JsonField> ends = pair.items();
    if (ends.size() != 2 || ends[0].count() >= ends[1].count()) {
        pair.refuse("a first index, and the one after the last");
    }
    return {ends[0].count(), ends[1].count()};
}

} // namespace

Json factorEditToJson(const FactorEdit& edit) {
    Json object{{"action", editActionWords.at(static_cast<Index>(edit.action))},
                {"part", edit.part},
                {"iteration", edit.iteration},
                {"after-step", edit.afterStep}};
    if (isOfOneFactor(edit)) {
        object["factor"] = factorWords.at(static_cast<Index>(edit.factor));
    }
    if (edit.isOfCells()) {
        object["rows"] = {edit.rows.begin, edit.rows.end};
        object["columns"] = {edit.columns.begin, edit.columns.end};
        object["cells-of-part"] = edit.cellsOfPart;
    }
    if (edit.action == EditAction::Set || edit.action == EditAction::Scale) {
        object["value"] = edit.value;
    } else if (edit.action == EditAction::Swap) {
        object["other-part"] = edit.otherPart;
    }
    return object;
}

FactorEdit factorEditFromJson(const JsonField& object) {
    FactorEdit edit{.action = meaningOfWord<EditAction>(object.at("action"), editActionWords),
                    .part = object.at("part").text(),
                    .iteration = object.at("iteration").count(),
                    .afterStep = object.textOf("after-step")};
    if (edit.iteration == 0) {
        edit.afterStep = startBookmark.symbol;
    }
    if (isOfOneFactor(edit)) {
        edit.factor = meaningOfWord<Factor>(object.at("factor"), factorWords);
    }
    if (edit.isOfCells()) {
        edit.rows = readIndexRange(object.at("rows"));
        edit.columns = readIndexRange(object.at("columns"));
        edit.cellsOfPart = object.at("cells-of-part").count();
    }
    if (edit.action == EditAction::Set) {
        edit.value = object.at("value").numberIn(FactorEdit::cellValues);
    } else if (edit.action == EditAction::Scale) {
        edit.value = object.at("value").numberIn({0.001, 1000});
    } else if (edit.action == EditAction::Swap) {
        edit.otherPart = object.at("other-part").text();
    }
    return edit;
}

} // namespace tessera
