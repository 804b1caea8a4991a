#include "ui/controls/InputModel.h"

#include "core/base/Matrix.h"
#include "core/base/Text.h"
#include "ui/Strings.h"

namespace tessera::ui {
namespace {

/// An input's own row has the id 0, and the rows below it have its number plus one.
bool isMember(const QModelIndex& row) {
    return row.internalId() != 0;
}

bool isMissing(const Input& input) {
    std::error_code ignored;
    return input.builtIn.empty() && !exists(input.path, ignored);
}

const std::vector<Input>& inputsIn(const Recipe& recipe, const std::string& role) {
    static const std::vector<Input> none;
    return recipe.inputs.contains(role) ? recipe.inputs.at(role) : none;
}

bool isSameFile(const LoadedFile& first, const LoadedFile& second) {
    return first.recording == second.recording && first.matrix == second.matrix && first.place == second.place;
}

QString describeEdit(const Edit& edit) {
    return toQt(join(
        edit.trim ? join("\nTrimmed to ", formatFixed(edit.trim->low, 2), " – ", formatFixed(edit.trim->high, 2), " s")
                  : "",
        edit.banned.empty() ? "" : "\n" + formatCount(static_cast<double>(edit.banned.size()), "ban"),
        edit.favoured.empty() ? "" : "\n" + formatCount(static_cast<double>(edit.favoured.size()), "favourite")));
}

std::string describeLength(double seconds) {
    if (seconds < 600) {
        return formatDuration(seconds);
    }
    return seconds < 7200 ? formatFixed(seconds / 60, 0) + " min" : formatFixed(seconds / 3600, 1) + " h";
}

void setExcluded(Recipe& recipe, const SoundPlace& place, bool excluded) {
    Edit edit = recipe.editOf(place);
    edit.excluded = excluded;
    recipe.setEdit(place, std::move(edit));
}

} // namespace

InputModel::InputModel(std::string role, Document& document, QObject* parent)
    : QAbstractItemModel(parent), role_(std::move(role)), document_(document) {}

bool InputModel::lists(const Recipe& recipe) const {
    return std::ranges::equal(inputsIn(recipe, role_), inputs_, [](const Input& input, const InputRow& row) {
        return input.path.native() == row.input.path.native() && input.builtIn == row.input.builtIn &&
               input.typed == row.input.typed;
    });
}

void InputModel::refresh() {
    const std::vector<Input>& inputs = inputsIn(document_.recipe(), role_);
    if (!lists(document_.recipe())) {
        beginResetModel();
        inputs_.assign(inputs.size(), {});
        files_.clear();
        shares_.clear();
        for (Index number = 0; number < inputs.size(); ++number) {
            inputs_[number].input = inputs[number];
        }
        endResetModel();
    }
    bool edited = false;
    for (Index number = 0; number < inputs.size(); ++number) {
        if (inputs_[number].input.edits != inputs[number].edits) {
            inputs_[number].input.edits = inputs[number].edits;
            edited = true;
        }
    }
    if (edited) {
        updateFigures();
    }
}

void InputModel::showFiles(const std::vector<LoadedFile>& files) {
    if (std::ranges::equal(files, files_, isSameFile)) {
        return;
    }
    // The rows point into the former files until each has been replaced.
    const std::vector<LoadedFile> former = std::exchange(files_, files);
    std::vector<std::vector<const LoadedFile*>> byInput(inputs_.size());
    for (const LoadedFile& file : files_) {
        byInput.at(file.place.input).push_back(&file);
    }
    for (Index number = 0; number < inputs_.size(); ++number) {
        replaceFiles(static_cast<int>(number), std::move(byInput[number]));
    }
    updateFigures();
}

void InputModel::replaceFiles(int number, std::vector<const LoadedFile*> files) {
    InputRow& row = inputs_[static_cast<Index>(number)];
    const int members = files.empty() || files.front()->place.member.empty() ? 0 : static_cast<int>(files.size());
    int same = 0;
    while (same < std::min(members, row.members) &&
           files[static_cast<Index>(same)]->place.member == row.files[static_cast<Index>(same)]->place.member) {
        ++same;
    }
    if (same < row.members) {
        beginRemoveRows(index(number, Name, {}), same, row.members - 1);
        row.members = same;
        endRemoveRows();
    }
    row.files = std::move(files);
    if (same < members) {
        beginInsertRows(index(number, Name, {}), same, members - 1);
        row.members = members;
        endInsertRows();
    }
}

void InputModel::showShares(const std::map<SoundPlace, double>& shares) {
    if (shares != shares_) {
        shares_ = shares;
        updateFigures();
    }
}

InputModel::Figures InputModel::figuresOf(const LoadedFile& file) const {
    const Recipe& recipe = document_.recipe();
    const auto share = shares_.find(file.place);
    return {file.recording ? recipe.editOf(file.place).trim.value_or(Interval{0, file.recording->seconds()}).length()
                           : 0,
            share == shares_.end() ? std::nullopt : std::optional(share->second),
            static_cast<Index>(isUnticked(recipe, file.place)), 1};
}

void InputModel::updateFigures() {
    for (InputRow& row : inputs_) {
        row.sums = {};
        for (const LoadedFile* file : row.files) {
            const Figures own = figuresOf(*file);
            row.sums.seconds += own.seconds;
            row.sums.unticked += own.unticked;
            row.sums.files += own.files;
            if (own.share) {
                row.sums.share = row.sums.share.value_or(0) + *own.share;
            }
        }
    }
    for (int number = 0; number < rowCount({}); ++number) {
        if (const QModelIndex folder = index(number, Name, {}); rowCount(folder) > 0) {
            emit dataChanged(index(0, Name, folder), index(rowCount(folder) - 1, Share, folder));
        }
    }
    if (!inputs_.empty()) {
        emit dataChanged(index(0, Name, {}), index(rowCount({}) - 1, Share, {}));
    }
}

bool InputModel::hasFolders() const {
    return std::ranges::any_of(inputs_, [](const InputRow& row) { return row.members > 0; });
}

const InputModel::InputRow& InputModel::inputOf(const QModelIndex& row) const {
    return inputs_.at(isMember(row) ? row.internalId() - 1 : static_cast<Index>(row.row()));
}

const LoadedFile* InputModel::fileAt(const QModelIndex& row) const {
    const LoadedFile* file = files_.empty() ? nullptr : files_.data();
    if (row.isValid()) {
        const std::vector<const LoadedFile*>& files = inputOf(row).files;
        file = files.empty() ? nullptr : files.at(isMember(row) ? static_cast<Index>(row.row()) : 0);
    }
    return file != nullptr && file->recording ? file : nullptr;
}

SoundPlace InputModel::placeOf(const QModelIndex& row) const {
    const auto number = static_cast<Index>(row.row());
    return isMember(row) ? inputOf(row).files.at(number)->place : SoundPlace{role_, number};
}

std::filesystem::path InputModel::missingInput(const QModelIndex& row) const {
    if (row.isValid() && isMissing(inputOf(row).input)) {
        return inputOf(row).input.path;
    }
    const auto first = std::ranges::find_if(inputs_, isMissing, &InputRow::input);
    return first == inputs_.end() ? std::filesystem::path() : first->input.path;
}

QModelIndex InputModel::index(int row, int column, const QModelIndex& parent) const {
    const quintptr id = parent.isValid() ? static_cast<quintptr>(parent.row()) + 1 : 0;
    return hasIndex(row, column, parent) ? createIndex(row, column, id) : QModelIndex();
}

QModelIndex InputModel::parent(const QModelIndex& child) const {
    return isMember(child) ? createIndex(static_cast<int>(child.internalId() - 1), Name, quintptr{0}) : QModelIndex();
}

int InputModel::rowCount(const QModelIndex& parent) const {
    if (!parent.isValid()) {
        return static_cast<int>(inputs_.size());
    }
    return isMember(parent) || parent.column() != Name ? 0 : inputOf(parent).members;
}

Qt::ItemFlags InputModel::flags(const QModelIndex& row) const {
    if (!row.isValid()) {
        return {};
    }
    const Qt::ItemFlags usual = Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsUserCheckable;
    return isMember(row) ? usual | Qt::ItemNeverHasChildren : usual;
}

InputModel::Figures InputModel::figuresAt(const QModelIndex& row) const {
    return isMember(row) ? figuresOf(*inputOf(row).files.at(static_cast<Index>(row.row()))) : inputOf(row).sums;
}

QVariant InputModel::tickAt(const QModelIndex& row) const {
    const Figures figures = figuresAt(row);
    if (isUnticked(document_.recipe(), placeOf(row)) || (figures.files > 0 && figures.unticked == figures.files)) {
        return Qt::Unchecked;
    }
    if (files_.size() <= 1 && inputs_.size() <= 1) {
        // The only sound cannot be left out.
        return {};
    }
    return figures.unticked > 0 ? Qt::PartiallyChecked : Qt::Checked;
}

QString InputModel::textAt(const QModelIndex& cell) const {
    if (cell.column() == Name) {
        return toQt(isMember(cell) ? placeOf(cell).member : inputOf(cell).input.name());
    }
    const Figures figures = figuresAt(cell);
    if (cell.column() == Share) {
        return figures.share ? QString::number(qRound(100 * *figures.share)) + "%" : "";
    }
    if (!isMember(cell) && isMissing(inputOf(cell).input)) {
        return "missing";
    }
    if (const auto& files = inputOf(cell).files; !files.empty() && files.front()->matrix) {
        const Matrix& values = *files.front()->matrix->values;
        return toQt(join(values.n_rows, " × ", values.n_cols));
    }
    return figures.seconds > 0 ? toQt(describeLength(figures.seconds)) : "";
}

QString InputModel::tooltipAt(const QModelIndex& row) const {
    const Input& input = inputOf(row).input;
    const SoundPlace place = placeOf(row);
    const QString origin = input.typed.empty() ? "Built in" : "Kept in the project";
    const QString where =
        input.builtIn.empty() ? toQt((isMember(row) ? input.path / place.member : input.path).string()) : origin;
    return asTooltip(where + describeEdit(document_.recipe().editOf(place)));
}

QVariant InputModel::data(const QModelIndex& cell, int purpose) const {
    if (cell.isValid() && purpose == Qt::DisplayRole) {
        return textAt(cell);
    }
    if (cell.column() == Name && purpose == Qt::CheckStateRole) {
        return tickAt(cell);
    }
    return cell.column() == Name && purpose == Qt::ToolTipRole ? tooltipAt(cell) : QVariant();
}

bool InputModel::setData(const QModelIndex& cell, const QVariant& value, int purpose) {
    if (purpose != Qt::CheckStateRole || cell.column() != Name) {
        return false;
    }
    const bool excluded = value.toInt() == Qt::Unchecked;
    const SoundPlace place = placeOf(cell);
    const SoundPlace wholeInput{role_, place.input};
    const InputRow& row = inputOf(cell);
    Recipe recipe = document_.recipe();
    // An unticked folder is one edit, which also covers the files that are added to it later.
    const bool wasWhollyUnticked = recipe.editOf(wholeInput).excluded;
    const bool whole = !isMember(cell) || (excluded && row.sums.unticked + 1 >= row.sums.files);
    if (whole || wasWhollyUnticked) {
        for (const LoadedFile* file : row.files) {
            setExcluded(recipe, file->place, !whole);
        }
        setExcluded(recipe, wholeInput, whole && excluded);
    }
    if (!whole) {
        setExcluded(recipe, place, excluded);
    }
    document_.edit(std::move(recipe), "muting");
    return true;
}

} // namespace tessera::ui
