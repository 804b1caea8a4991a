#include "core/storage/formats/scores/Column.h"

#include "core/storage/formats/scores/Names.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace tessera::scores {

Column::Column(const ScoreTable& table, Index place) : title(understandTitle(table.titles[place])) {
    std::map<Content, Index> counts;
    std::vector<double> positive;
    std::set<std::string_view> fields;
    for (const TableRow& row : table.rows) {
        const std::string_view field = row.field(place);
        fields.insert(field);
        const std::optional<Quantity> quantity = quantityIn(field);
        numbers.push_back(quantity ? quantity->value : NAN);
        if (quantity) {
            ++counts[Content::Numbers];
            unit = quantity->unit;
        } else if (pitchNamed(field)) {
            ++counts[Content::NoteNames];
        } else if (!field.empty()) {
            ++counts[drumNamed(field) ? Content::DrumNames : Content::Text];
        }
        if (numbers.back() > 0) {
            positive.push_back(numbers.back());
            highest = std::max(highest, numbers.back());
        }
    }
    distinctFields = fields.size();
    if (!counts.empty()) {
        content = std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
    }
    mostlyWhole = 2 * std::ranges::count_if(positive, [](double value) { return value == std::floor(value); }) >=
                  std::ssize(positive);
    median = medianOf(std::move(positive));
}

bool Column::mayBePitches() const {
    // From the lowest key of the largest organs, to the highest frequency that is heard.
    return content == Content::Numbers && unit != Quantity::Unit::Seconds && median >= 12 && median <= 20000;
}

bool Column::countsRows() const {
    return numbers.size() > 1 && (numbers.front() == 0 || numbers.front() == 1) &&
           std::ranges::adjacent_find(numbers, [](double one, double next) { return next != one + 1; }) ==
               numbers.end();
}

double medianOf(std::vector<double> values) {
    if (values.empty()) {
        return 0;
    }
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

double usualGapBetween(std::vector<double> onsets) {
    std::erase_if(onsets, [](double onset) { return std::isnan(onset); });
    std::ranges::sort(onsets);
    std::vector<double> gaps;
    for (Index next = 1; next < onsets.size(); ++next) {
        if (onsets[next] > onsets[next - 1]) {
            gaps.push_back(onsets[next] - onsets[next - 1]);
        }
    }
    return medianOf(std::move(gaps));
}

} // namespace tessera::scores
