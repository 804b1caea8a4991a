#include "core/storage/files/JsonField.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

#include <cmath>

namespace tessera {
namespace {

/// The value as the file has it, or only its kind where it is too long for a message.
std::string describeFound(const Json& value) {
    constexpr Index mostLetters = 40;
    const std::string written = value.dump(-1, ' ', false, Json::error_handler_t::replace);
    if (written.size() <= mostLetters) {
        return value.is_string() ? "the text " + written : written;
    }
    if (value.is_string()) {
        return "a text";
    }
    return value.is_array() ? "a list" : "an object";
}

} // namespace

std::string JsonField::placeOf(const std::string& key) const {
    return place_.empty() ? key : join(place_, ".", key);
}

void JsonField::refuse(const std::string& expected) const {
    throw Error(
        join("it is damaged (", inQuotes(place_), " should be ", expected, ", but is ", describeFound(*value_), ")"));
}

std::optional<JsonField> JsonField::find(const std::string& key) const {
    if (!value_->is_object()) {
        refuse("an object");
    }
    return value_->contains(key) ? std::optional(JsonField(value_->at(key), placeOf(key))) : std::nullopt;
}

JsonField JsonField::at(const std::string& key) const {
    if (const auto member = find(key)) {
        return *member;
    }
    throw Error(join("it is damaged (", inQuotes(placeOf(key)), " is missing)"));
}

std::vector<JsonField> JsonField::items() const {
    if (!value_->is_array()) {
        refuse("a list");
    }
    std::vector<JsonField> all;
    for (const Json& item : *value_) {
        all.emplace_back(item, join(place_, "[", std::to_string(all.size()), "]"));
    }
    return all;
}

std::string JsonField::text() const {
    if (!value_->is_string()) {
        refuse("a text");
    }
    return value_->get<std::string>();
}

double JsonField::number() const {
    if (!value_->is_number()) {
        refuse("a number");
    }
    return value_->get<double>();
}

double JsonField::numberIn(Interval range) const {
    if (number() < range.low || number() > range.high) {
        refuse(join("a number from ", range.low, " to ", range.high));
    }
    return number();
}

Index JsonField::count() const {
    if (value_->is_number_unsigned()) {
        return value_->get<Index>();
    }
    // Other programs write 6 as 6.0.
    const double real = value_->is_number() ? value_->get<double>() : -1;
    if (real < 0 || real > 1e15 || real != std::floor(real)) {
        refuse("a whole number from 0 up");
    }
    return static_cast<Index>(real);
}

std::string JsonField::textOf(const std::string& key) const {
    const auto member = find(key);
    return member ? member->text() : "";
}

bool JsonField::flagOf(const std::string& key, bool otherwise) const {
    const auto member = find(key);
    if (member && !member->json().is_boolean()) {
        member->refuse("true or false");
    }
    return member ? member->json().get<bool>() : otherwise;
}

std::vector<JsonField> JsonField::itemsOf(const std::string& key) const {
    const auto member = find(key);
    return member ? member->items() : std::vector<JsonField>();
}

std::vector<std::string> JsonField::textsOf(const std::string& key) const {
    std::vector<std::string> texts;
    for (const JsonField& item : itemsOf(key)) {
        texts.push_back(item.text());
    }
    return texts;
}

std::map<std::string, JsonField> JsonField::membersOf(const std::string& key) const {
    std::map<std::string, JsonField> members;
    if (const auto object = find(key)) {
        if (!object->json().is_object()) {
            object->refuse("an object");
        }
        for (const auto& member : object->json().items()) {
            members.emplace(member.key(), JsonField(member.value(), object->placeOf(member.key())));
        }
    }
    return members;
}

} // namespace tessera
