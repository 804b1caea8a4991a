#pragma once

#include "core/recipe/LabelledMatrix.h"
#include "core/storage/formats/matrices/Records.h"

namespace tessera {

/// Whether a cell says that it has no value: it is empty, or NA or NaN as R and NumPy write them.
bool meansMissing(const std::string& field);

/// What a first pass over a table finds out about how it is written.
class TableSurvey {
public:
    /// Throws a BadMatrix when the rows differ in length.
    explicit TableSurvey(Records records);

    /// The number of the first row after any titles.
    [[nodiscard]] Index firstRow() const { return firstRow_; }
    /// These two count the labels too, and no empty columns at the right.
    [[nodiscard]] Index rows() const { return leftEdge_.size(); }
    [[nodiscard]] Index columns() const { return columns_; }
    /// The first row, with an empty corner added where R leaves it out.
    [[nodiscard]] const std::vector<std::string>& topEdge() const { return topEdge_; }

    /// Adds a warning where the table could have been meant otherwise.
    [[nodiscard]] TableLabels guessLabels(std::vector<std::string>& warnings) const;

    /// Reads "1,234" and "1.234" by the decimal mark of the table's other numbers.
    [[nodiscard]] std::optional<double> numberIn(std::string field) const;
    /// A sentence where no number shows that mark, so that such a one could have been meant either way.
    [[nodiscard]] std::optional<std::string> doubtAboutCommas() const;

private:
    void noteDecimalMark(const std::string& field);

    Index firstRow_ = 0;
    Index columns_ = 0;
    std::vector<std::string> topEdge_;
    std::vector<std::string> leftEdge_;
    /// The first number whose comma could be a decimal mark or group thousands.
    std::string doubtful_;
    bool commaSeparates_;
    bool hasDecimalPoint_ = false;
    bool hasDecimalComma_ = false;
};

} // namespace tessera
