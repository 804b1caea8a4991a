#pragma once

#include "core/base/Index.h"

#include <string>
#include <string_view>
#include <vector>

namespace tessera {

/// Reads a table a row at a time, with quotes as in RFC 4180. Unlike the reader of scores it takes one separator for
/// the whole text and keeps every empty cell, because a matrix has its meaning in the places of its cells.
class Records {
public:
    /// `text` is from plainText, and outlives this.
    explicit Records(std::string_view text);

    /// Moves to the next row that is neither blank nor a comment. False at the end.
    bool next();

    /// Without quotes or spaces around them.
    [[nodiscard]] const std::vector<std::string>& fields() const { return fields_; }
    /// The row's number as a spreadsheet shows it.
    [[nodiscard]] Index number() const { return number_; }
    /// A space stands for any run of spaces and tabs.
    [[nodiscard]] char separator() const { return separator_; }

private:
    void readRow();
    std::string takeField();
    void skipSpaces();

    std::string_view rest_;
    char separator_ = ' ';
    Index number_ = 0;
    std::vector<std::string> fields_;
};

} // namespace tessera
