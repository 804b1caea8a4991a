#include "core/storage/formats/scores/Layout.h"

#include "core/base/Text.h"
#include "core/storage/formats/scores/Names.h"
#include "core/storage/formats/scores/ScoreReading.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tessera::scores {
namespace {

using Content = Column::Content;
using Role = ColumnRole;

[[noreturn]] void refuseColumns(const std::string& cause) {
    throw UnclearTable(cause, "Say what its columns are with --score-columns, such as onset,end,hz.");
}

/// Throws where the onsets name no unit and lie too far apart to be seconds.
void requireKnownUnit(const Column& onsets, const ScoreOptions& options) {
    constexpr double longestUsualGapSeconds = 40;
    if (options.unitsPerSecond == 0 && onsets.title.unit == TimeUnit::Unnamed && onsets.unit == Quantity::Unit::None &&
        usualGapBetween(onsets.numbers) > longestUsualGapSeconds) {
        refuseTimes(join("its onsets run up to ", onsets.highest, ", and lie too far apart to be seconds"));
    }
}

/// A title such as "instrument" says nothing where it stands over the drums that are hit.
bool isTitled(const Column& column) {
    return column.title.role && (column.title.role != Role::Group || column.title.isLoose);
}

/// Gives out the roles: first the onset, then what is played, for how long, and by whom.
class RoleFinder {
public:
    RoleFinder(const std::vector<Column>& columns, const ScoreOptions& options)
        : columns_(columns), options_(options), layout_{std::vector(columns.size(), Role::Skip)} {}

    Layout solve() {
        findOnset();
        lengthIsOpen_ = !takeTitled(Role::Duration, Role::End);
        findSound();
        if (lengthIsOpen_ && !layout_.placeOf(Role::Drum)) {
            findLength();
        }
        layout_.isGuess = layout_.isGuess || (soundIsNumbered_ && firstOpen(&Column::mayBePitches));
        if (!layout_.placeOf(Role::Drum)) {
            findGroup();
        }
        return layout_;
    }

private:
    /// The first column that has no role, no telling title, and passes `test`.
    template <typename Test>
    [[nodiscard]] std::optional<Index> firstOpen(const Test& test) const {
        for (Index place = 0; place < columns_.size(); ++place) {
            const Column& column = columns_[place];
            if (layout_.roles[place] == Role::Skip && !isTitled(column) && place != counter_ &&
                std::invoke(test, column)) {
                return place;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<Index> firstOpenWith(Content content) const {
        return firstOpen([content](const Column& column) { return column.content == content; });
    }

    /// Of the columns whose titles give one of two roles, takes the one with the best claim.
    std::optional<Index> takeTitled(Role one, Role other) {
        const auto rank = [](const Column& column) {
            return std::tuple(column.content == Content::Text, column.title.unit == TimeUnit::Musical,
                              column.title.isLoose, column.title.unit);
        };
        std::optional<Index> best;
        for (Index place = 0; place < columns_.size(); ++place) {
            const Column& column = columns_[place];
            if ((column.title.role == one || column.title.role == other) && column.content != Content::Nothing &&
                (!best || rank(column) < rank(columns_[*best]))) {
                best = place;
            }
        }
        if (best) {
            layout_.roles[*best] = columns_[*best].title.role.value_or(one);
        }
        return best;
    }

    void findOnset() {
        std::optional<Index> onset = takeTitled(Role::Onset, Role::Onset);
        if (!onset) {
            onset = firstOpenWith(Content::Numbers);
            // Notes on every second look like a count too. But then the next column is a pitch, or their ends.
            if (onset && *onset + 2 < columns_.size() && columns_[*onset].countsRows() &&
                mayFollowCount(columns_[*onset], columns_[*onset + 1])) {
                counter_ = std::exchange(onset, *onset + 1);
                layout_.isGuess = true;
            }
        }
        if (!onset) {
            refuseColumns("no column is known to hold the onsets");
        }
        layout_.roles[*onset] = Role::Onset;
        onsets_ = &columns_[*onset];
        requireKnownUnit(*onsets_, options_);
        // This only has to tell long from short, so any usual sample rate will do.
        const std::map<TimeUnit, double> rates{{TimeUnit::Milliseconds, 1000}, {TimeUnit::Samples, 44100}};
        if (options_.unitsPerSecond > 0) {
            unitsPerSecond_ = options_.unitsPerSecond;
        } else if (rates.contains(onsets_->title.unit)) {
            unitsPerSecond_ = rates.at(onsets_->title.unit);
        }
    }

    static bool mayFollowCount(const Column& count, const Column& next) {
        return next.content == Content::Numbers && !next.title.role && !next.mostlyWhole &&
               std::ranges::is_sorted(next.numbers) && next.numbers.front() < next.numbers.back() &&
               !std::ranges::equal(count.numbers, next.numbers, std::less_equal());
    }

    /// The median of a column's distances from the onsets, where nearly all are ahead by as much as a note can last.
    [[nodiscard]] std::optional<double> spanIfEnds(const Column& column) const {
        std::vector<double> spans;
        for (Index row = 0; row < column.numbers.size(); ++row) {
            if (const double span = column.numbers[row] - onsets_->numbers[row]; span >= 0) {
                spans.push_back(span);
            }
        }
        const bool nearlyAll = 10 * spans.size() >= 9 * column.numbers.size();
        const double span = medianOf(std::move(spans));
        return nearlyAll && span < longestUsualSeconds * unitsPerSecond_ ? std::optional(span) : std::nullopt;
    }

    /// A few early pitches or drum numbers can lie just ahead of their onsets too, but those are whole.
    [[nodiscard]] bool holdsEnds(const Column& column) const {
        const std::optional<double> span = spanIfEnds(column);
        return span && (!column.mostlyWhole || *span < 4 * unitsPerSecond_);
    }

    void findSound() {
        std::optional<Index> place =
            options_.kind == ScoreKind::Drums ? takeTitled(Role::Drum, Role::Drum) : std::nullopt;
        place = place ? place : takeTitled(Role::Pitch, Role::Hertz);
        place = place ? place : takeTitled(Role::Drum, Role::Drum);
        place = place ? place : firstOpenWith(Content::NoteNames);
        place = place ? place : firstOpenWith(Content::DrumNames);
        if (!place) {
            place = firstOpen([this](const Column& column) { return column.mayBePitches() && !holdsEnds(column); });
            soundIsNumbered_ = place.has_value();
        }
        place = place ? place : placeOfOwnDrums();
        if (!place) {
            refuseColumns("no column is known to hold the pitches or the drums");
        }
        if (layout_.roles[*place] != Role::Drum && layout_.roles[*place] != Role::Hertz) {
            layout_.roles[*place] = roleOfSounds(*place);
        }
    }

    /// Small numbers or unknown words are drums only where nothing in the table speaks for notes.
    [[nodiscard]] std::optional<Index> placeOfOwnDrums() {
        const bool hasPoints = firstOpen([this](const Column& column) { return spanIfEnds(column) == 0; }).has_value();
        const bool isPair =
            std::ranges::count(columns_, Content::Nothing, &Column::content) + 2 == std::ssize(columns_);
        if (!isPair && !hasPoints && options_.kind != ScoreKind::Drums) {
            return std::nullopt;
        }
        layout_.isGuess = layout_.isGuess || (!isPair && !hasPoints);
        const auto numbered = firstOpen([&](const Column& column) {
            return column.content == Content::Numbers && column.mostlyWhole && (isPair || spanIfEnds(column) != 0);
        });
        return numbered || options_.kind != ScoreKind::Drums ? numbered : firstOpenWith(Content::Text);
    }

    Role roleOfSounds(Index place) {
        const Column& column = columns_[place];
        const bool titled = isTitled(column);
        if (column.content != Content::Numbers) {
            const bool drums = column.content == Content::DrumNames || (column.content == Content::Text && !titled);
            return drums ? Role::Drum : Role::Pitch;
        }
        if (column.unit == Quantity::Unit::Hertz || column.median > 127 ||
            (!column.mostlyWhole && column.highest > 127)) {
            return Role::Hertz;
        }
        if (!column.mostlyWhole) {
            // Pitches between the keys are ours, in their usual place. Elsewhere they are as often a bass in Hz.
            if (!titled && place != 1) {
                refuseColumns(join("column ", place + 1, " could hold MIDI pitches, or low frequencies in Hz"));
            }
            layout_.isGuess = layout_.isGuess || !titled;
            return Role::Pitch;
        }
        return roleOfWholeNumbers(place);
    }

    Role roleOfWholeNumbers(Index place) {
        const Column& column = columns_[place];
        const bool titled = isTitled(column);
        const bool onDrumKeys = column.median >= drumKeys.low && column.highest <= drumKeys.high;
        const bool hasLengths = !lengthIsOpen_ || firstOpen([&](const Column& other) {
            return &other != &column && other.content == Content::Numbers && spanIfEnds(other) != 0;
        });
        if (!titled && (!column.mayBePitches() || (!hasLengths && column.median < drumKeys.low))) {
            return Role::Drum;
        }
        if (onDrumKeys &&
            (options_.kind == ScoreKind::Drums || (options_.kind == ScoreKind::Either && !titled && !hasLengths))) {
            layout_.isGuess = layout_.isGuess || titled || hasLengths || options_.kind == ScoreKind::Either;
            return Role::Drum;
        }
        return Role::Pitch;
    }

    static bool mayBeLengths(const Column& column) { return column.content == Content::Numbers && !column.title.role; }

    void findLength() {
        // Sonic Visualiser gives a note's number before its duration, and its name after it.
        auto place = firstOpen([this](const Column& column) {
            return mayBeLengths(column) && (soundIsNumbered_ || !column.mayBePitches() || holdsEnds(column));
        });
        place = place ? place : firstOpen(mayBeLengths);
        if (!place) {
            return;
        }
        const Column& column = columns_[*place];
        const std::optional<double> span = spanIfEnds(column);
        // Our own order is onset, pitch, duration. In most others the end comes right after the onset.
        const bool afterSound =
            *place > layout_.placeOf(Role::Pitch).value_or(layout_.placeOf(Role::Hertz).value_or(0));
        // Durations would not all outlast their onsets, once the onsets are well past a note's length.
        const bool surelyEnds = span && onsets_->highest > 2 * *span && column.numbers.size() > 2;
        if (surelyEnds || (span && !afterSound)) {
            layout_.roles[*place] = Role::End;
            layout_.isGuess = layout_.isGuess || afterSound || !surelyEnds;
        } else if (column.median < longestUsualSeconds * unitsPerSecond_ || (afterSound && !column.mostlyWhole)) {
            layout_.roles[*place] = Role::Duration;
            layout_.isGuess = layout_.isGuess || !afterSound;
        } else {
            refuseColumns(
                join("column ", *place + 1, " could hold long durations, or something else such as velocities"));
        }
    }

    /// A column that is the same in every row, as the channel of a piano's two tracks may be, tells nothing apart.
    /// Without a title, only a few words that come again and again are taken for names.
    void findGroup() {
        std::optional<Index> best;
        for (Index place = 0; place < columns_.size(); ++place) {
            const Column& column = columns_[place];
            if (column.title.role == Role::Group && column.distinctFields > 1 && layout_.roles[place] == Role::Skip &&
                (!best || (columns_[*best].title.isLoose && !column.title.isLoose))) {
                best = place;
            }
        }
        best = best ? best : firstOpen([](const Column& column) {
            return column.content == Content::Text && column.distinctFields > 1 &&
                   column.distinctFields <= std::min<Index>(mostUntitledGroups, column.numbers.size() / 2);
        });
        if (best) {
            layout_.roles[*best] = Role::Group;
        }
    }

    /// Half the notes of a piece are shorter than this, even if it is a drone.
    static constexpr double longestUsualSeconds = 20;
    static constexpr Index mostUntitledGroups = 16;

    const std::vector<Column>& columns_;
    const ScoreOptions& options_;
    Layout layout_;
    const Column* onsets_ = nullptr;
    std::optional<Index> counter_;
    double unitsPerSecond_ = 1;
    bool lengthIsOpen_ = false;
    /// Whether the pitches or drums were known only by the size of their numbers.
    bool soundIsNumbered_ = false;
};

Layout givenLayout(std::vector<Role> roles, Index columns) {
    const auto count = [&roles](std::initializer_list<Role> some) {
        return std::ranges::count_if(roles, [some](Role role) { return std::ranges::count(some, role) > 0; });
    };
    if (count({Role::Onset}) != 1 || count({Role::Pitch, Role::Hertz, Role::Drum}) != 1 ||
        count({Role::End, Role::Duration}) > 1) {
        refuseColumns("the columns must be one onset, one pitch or drum, and at most one end or duration");
    }
    if (count({Role::Group, Role::Drum}) > 1) {
        refuseColumns("only one column can hold the groups, and only for notes, since each drum is a stem of its own");
    }
    while (roles.back() == Role::Skip) {
        roles.pop_back();
    }
    if (roles.size() > columns) {
        refuseColumns(
            join("it has ", formatCount(static_cast<double>(columns), "column"), ", and ", roles.size(), " are named"));
    }
    roles.resize(columns, Role::Skip);
    return {roles};
}

} // namespace

std::optional<Index> Layout::placeOf(ColumnRole role) const {
    const auto found = std::ranges::find(roles, role);
    return found == roles.end() ? std::nullopt : std::optional<Index>(found - roles.begin());
}

Layout layoutOf(const std::vector<Column>& columns, const ScoreOptions& options) {
    if (options.columns.empty()) {
        return RoleFinder(columns, options).solve();
    }
    Layout layout = givenLayout(options.columns, columns.size());
    requireKnownUnit(columns[layout.placeOf(Role::Onset).value_or(0)], options);
    return layout;
}

void refuseTimes(const std::string& cause) {
    throw UnclearTable(cause, "Say how many of its units make a second with --score-rate: 1 for seconds, 1000 for "
                              "milliseconds, or the sample rate for samples.");
}

} // namespace tessera::scores
