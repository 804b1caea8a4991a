#pragma once

#include "core/storage/files/Json.h"

#include <vector>

namespace tessera {

/// A value in a JSON document that knows where it lies, such as "takes[0].recipe.method". Reading it as what it is not
/// throws an Error that names that place. The document must outlive it.
class JsonField {
public:
    explicit JsonField(const Json& value, std::string place = {}) : value_(&value), place_(std::move(place)) {}

    [[nodiscard]] const Json& json() const { return *value_; }

    [[nodiscard]] std::optional<JsonField> find(const std::string& key) const;
    /// Throws when the object has no such key.
    [[nodiscard]] JsonField at(const std::string& key) const;
    [[nodiscard]] std::vector<JsonField> items() const;

    [[nodiscard]] std::string text() const;
    [[nodiscard]] double number() const;
    [[nodiscard]] double numberIn(Interval range) const;
    /// A whole number from 0 up.
    [[nodiscard]] Index count() const;

    /// These read a key that may be left out. The text, the list and the object are then empty.
    [[nodiscard]] std::string textOf(const std::string& key) const;
    [[nodiscard]] bool flagOf(const std::string& key, bool otherwise) const;
    [[nodiscard]] std::vector<JsonField> itemsOf(const std::string& key) const;
    [[nodiscard]] std::vector<std::string> textsOf(const std::string& key) const;
    [[nodiscard]] std::map<std::string, JsonField> membersOf(const std::string& key) const;

    /// Throws the Error which says that this field should be `expected`, and what it is instead.
    [[noreturn]] void refuse(const std::string& expected) const;

private:
    [[nodiscard]] std::string placeOf(const std::string& key) const;

    const Json* value_;
    std::string place_;
};

} // namespace tessera
