#include "ui/arrange/LibraryTree.h"

#include "ui/Strings.h"
#include "ui/arrange/PieceView.h"
#include "ui/controls/Widgets.h"
#include "ui/live/SoundLights.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

enum LibraryColumn { NameColumn, UseColumn };

QString percentText(double share) {
    if (share == 0) {
        return {};
    }
    return share < 0.005 ? "<1%" : QString("%1%").arg(qRound(100 * share));
}

/// "kits/" for "kits/snare.wav", and the input itself for "kits/".
SoundPlace folderAround(SoundPlace place) {
    place.member.pop_back();
    const auto slash = place.member.rfind('/');
    place.member.resize(slash == std::string::npos ? 0 : slash + 1);
    return place;
}

bool haveSamePlaces(const std::vector<LoadedFile>& one, const std::vector<LoadedFile>& other) {
    return std::ranges::equal(one, other, [](const LoadedFile& a, const LoadedFile& b) {
        return a.place == b.place && a.path == b.path && a.name == b.name;
    });
}

} // namespace

class LibraryTree::Row : public QTreeWidgetItem {
public:
    explicit Row(SoundPlace own) : place(std::move(own)) {}

    /// By use, sounds that are used as much go by their names.
    bool operator<(const QTreeWidgetItem& item) const override {
        const auto& other = static_cast<const Row&>(item);
        const int byName = text(NameColumn).compare(other.text(NameColumn), Qt::CaseInsensitive);
        if (treeWidget()->sortColumn() == NameColumn) {
            return byName < 0;
        }
        return share != other.share ? share < other.share : byName > 0;
    }

    SoundPlace place;
    /// Among the library's files. A folder has none.
    std::optional<Index> file;
    double share = 0;
};

LibraryTree::LibraryTree(Arranger& arranger) : arranger_(arranger) {
    named(this, "Library");
    setHeaderLabels({"Sound", "Use"});
    // A name is never shortened. It comes last, and the list scrolls sideways for a very long one.
    header()->moveSection(UseColumn, 0);
    header()->setSectionsMovable(false);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(QHeaderView::Fixed);
    setTextElideMode(Qt::ElideNone);
    setHorizontalScrollMode(ScrollPerPixel);
    setUniformRowHeights(true);
    setIndentation(12);
    setSelectionMode(ExtendedSelection);
    setDragDropMode(DragOnly);
    setSortingEnabled(true);
    sortByColumn(UseColumn, Qt::DescendingOrder);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    new SoundLights(*this, arranger.engine().live(),
                    [this](const QModelIndex& row) { return static_cast<Row*>(itemFromIndex(row))->place; });
    connect(this, &QTreeWidget::itemChanged, this, [this](QTreeWidgetItem* item) { tick(*static_cast<Row*>(item)); });
    connect(this, &QTreeWidget::currentItemChanged, this, &LibraryTree::currentSoundChanged);
    connect(&arranger.engine(), &Engine::surroundingsChanged, this, &LibraryTree::follow);
    // The ticks are set once the click that changed them has returned.
    connect(&arranger, &Arranger::changed, this, &LibraryTree::refresh, Qt::QueuedConnection);
}

bool LibraryTree::isCurrent() const {
    const auto same = [](const Input& one, const Input& other) {
        return one.path == other.path && one.builtIn == other.builtIn;
    };
    const Method& method = arranger_.engine().method();
    return library_ && library_->recipe.method == method.key &&
           std::ranges::equal(library_->recipe.inputsOf(sourceRoleOf(method)),
                              arranger_.recipe().inputsOf(sourceRoleOf(method)), same);
}

bool LibraryTree::mayTick() const {
    return isCurrent() && (arranger_.section() == nullptr || !arranger_.section()->locked);
}

void LibraryTree::follow() {
    const std::shared_ptr<const Prepared> before = std::exchange(library_, arranger_.engine().library());
    if (before == library_) {
        return;
    }
    const auto filesOf = [this](const Prepared& library) -> const std::vector<LoadedFile>& {
        return library.decoded.at(sourceRoleOf(arranger_.engine().catalogue().method(library.recipe.method)));
    };
    if (!before || !library_ || !haveSamePlaces(filesOf(*before), filesOf(*library_))) {
        rebuild();
    }
    refresh();
    emit currentSoundChanged();
}

LibraryTree::Row& LibraryTree::rowFor(const SoundPlace& place) {
    if (rows_.contains(place)) {
        return *rows_.at(place);
    }
    auto* row = rows_[place] = new Row(place);
    const std::string name = place.member.empty() ? library_->recipe.inputs.at(place.role).at(place.input).name()
                                                  : Input{place.member}.name();
    row->setText(NameColumn, toQt(onOneLine(name)));
    row->setTextAlignment(UseColumn, Qt::AlignRight | Qt::AlignVCenter);
    row->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsUserCheckable);
    (place.member.empty() ? invisibleRootItem() : &rowFor(folderAround(place)))->addChild(row);
    row->setExpanded(place.member.empty());
    return *row;
}

void LibraryTree::rebuild() {
    const QSignalBlocker quiet(this);
    rows_.clear();
    clear();
    shown_ = {};
    if (!library_) {
        return;
    }
    setSortingEnabled(false);
    const std::string& role = sourceRoleOf(arranger_.engine().catalogue().method(library_->recipe.method));
    const std::vector<LoadedFile>& files = library_->decoded.at(role);
    for (Index number = 0; number < files.size(); ++number) {
        Row& row = rowFor(files[number].place);
        if (files[number].recording) {
            row.file = number;
            row.setFlags(row.flags() | Qt::ItemIsDragEnabled);
        }
    }
    setSortingEnabled(true);
    search(searched_);
    measureNames();
}

void LibraryTree::measureNames() {
    namesWidth_ = 0;
    for (const auto& [place, row] : rows_) {
        const auto depth = static_cast<int>(std::ranges::count(place.member, '/')) + 2;
        namesWidth_ = std::max(namesWidth_, fontMetrics().horizontalAdvance(row->text(NameColumn)) +
                                                depth * indentation() + 2 * fontMetrics().height());
    }
    fitColumns();
}

void LibraryTree::fitColumns() {
    setColumnWidth(UseColumn, fontMetrics().horizontalAdvance("100%") + fontMetrics().height());
    setColumnWidth(NameColumn, std::max(namesWidth_, viewport()->width() - columnWidth(UseColumn)));
}

void LibraryTree::scrollTo(const QModelIndex& index, ScrollHint hint) {
    const int sideways = horizontalScrollBar()->value();
    QTreeWidget::scrollTo(index, hint);
    horizontalScrollBar()->setValue(sideways);
}

void LibraryTree::resizeEvent(QResizeEvent* event) {
    QTreeWidget::resizeEvent(event);
    fitColumns();
}

void LibraryTree::changeEvent(QEvent* event) {
    QTreeWidget::changeEvent(event);
    if (event->type() == QEvent::FontChange) {
        measureNames();
    }
}

void LibraryTree::refresh() {
    const Recipe& recipe = arranger_.recipe();
    const Section* section = arranger_.section();
    const std::pair now(recipe, section == nullptr ? 0 : section->id);
    const SharedKeptGrains& kept = arranger_.kept();
    setEnabled(isCurrent());
    if (!isCurrent() || !kept || (shown_ == now && shownGrains_ == kept)) {
        return;
    }
    shown_ = now;
    shownGrains_ = kept;
    std::map<SoundPlace, double> shares;
    const auto within =
        section == nullptr ? std::nullopt : std::optional(secondsOfSection(recipe.piece, *section, kept->seconds()));
    for (const auto& [sound, share] : sharesOfSounds(*kept, within)) {
        SoundPlace place = kept->sounds[sound].placeIn(recipe, sourceRoleOf(arranger_.engine().method()));
        for (shares[place] += share; !place.member.empty(); shares[place] += share) {
            place = folderAround(place);
        }
    }
    const auto isTicked = [&now](const Edit& edit) {
        return !edit.excluded && !edit.excludedFrom.contains(now.second);
    };
    const QSignalBlocker quiet(this);
    setSortingEnabled(false);
    for (const auto& [place, row] : rows_) {
        row->share = shares.contains(place) ? shares.at(place) : 0;
        row->setText(UseColumn, percentText(row->share));
        row->setCheckState(NameColumn, isTicked(recipe.editOf(place)) ? Qt::Checked : Qt::Unchecked);
        row->setData(NameColumn, Qt::ForegroundRole,
                     isTicked(recipe.inheritedEditOf(place)) ? QVariant() : QColor(Qt::gray));
    }
    setSortingEnabled(true);
}

void LibraryTree::search(const QString& text) {
    searched_ = text;
    const QStringList words = text.split(' ', Qt::SkipEmptyParts);
    std::set<const QTreeWidgetItem*> shown;
    for (const auto& [place, row] : std::vector<std::pair<SoundPlace, Row*>>(rows_.rbegin(), rows_.rend())) {
        // A folder's name finds all that is in it.
        const QString path = rows_.at({place.role, place.input})->text(NameColumn) + "/" + toQt(place.member);
        if (shown.contains(row) ||
            std::ranges::all_of(words, [&](const QString& word) { return path.contains(word, Qt::CaseInsensitive); })) {
            shown.insert({row, row->parent()});
        }
        if (row->isHidden() == shown.contains(row)) {
            row->setHidden(!shown.contains(row));
        }
        if (!words.empty() && row->childCount() > 0) {
            row->setExpanded(true);
        }
    }
}

std::optional<SoundPlace> LibraryTree::currentPlace() const {
    const auto* row = static_cast<const Row*>(currentItem());
    return row != nullptr && isCurrent() ? std::optional(row->place) : std::nullopt;
}

const LoadedFile* LibraryTree::currentFile() const {
    const auto* row = static_cast<const Row*>(currentItem());
    return row != nullptr && row->file && isCurrent() ? &library_->decoded.at(row->place.role).at(*row->file) : nullptr;
}

void LibraryTree::setTicked(Recipe& recipe, const SoundPlace& place, bool ticked) const {
    Edit own = recipe.editOf(place);
    const Section* section = arranger_.section();
    if (section == nullptr) {
        own.excluded = !ticked;
    } else if (!ticked) {
        own.excludedFrom.insert(section->id);
    } else {
        // A sound that the whole piece had left out now plays in this section alone.
        for (const Section& other :
             std::exchange(own.excluded, false) ? recipe.piece.sections : std::vector<Section>()) {
            own.excludedFrom.insert(other.id);
        }
        own.excludedFrom.erase(section->id);
    }
    recipe.setEdit(place, own);
}

void LibraryTree::tick(Row& row) {
    shown_ = {};
    if (mayTick()) {
        const bool ticked = row.checkState(NameColumn) == Qt::Checked;
        arranger_.edit([&](Recipe& recipe) { setTicked(recipe, row.place, ticked); },
                       (ticked ? "ticking " : "unticking ") + row.text(NameColumn));
    } else {
        emit arranger_.refused("The sounds of a locked section cannot change. Unlock it first.");
    }
    QTimer::singleShot(0, this, &LibraryTree::refresh);
}

/// `chosen` also has the folders on the way to each chosen row.
void LibraryTree::tickOnly(Recipe& recipe, const Row& row, const std::set<const QTreeWidgetItem*>& chosen) const {
    setTicked(recipe, row.place, chosen.contains(&row));
    for (int child = 0; child < row.childCount() && chosen.contains(&row); ++child) {
        tickOnly(recipe, *static_cast<const Row*>(row.child(child)), chosen);
    }
}

void LibraryTree::useOnlySelected() {
    const bool anySelected =
        std::ranges::any_of(selectedItems(), [](const QTreeWidgetItem* row) { return !row->isHidden(); });
    std::set<const QTreeWidgetItem*> selected;
    std::set<const QTreeWidgetItem*> chosen;
    for (const auto& [place, row] : rows_) {
        if (!row->isHidden() && (!anySelected || row->isSelected() || selected.contains(row->parent()))) {
            selected.insert(row);
            for (const QTreeWidgetItem* above = row; above != nullptr; above = above->parent()) {
                chosen.insert(above);
            }
        }
    }
    const auto isSound = [](const QTreeWidgetItem* row) { return static_cast<const Row*>(row)->file.has_value(); };
    if (std::ranges::none_of(selected, isSound)) {
        emit arranger_.refused("That would leave no sound to play. Select or find at least one.");
    } else if (mayTick()) {
        arranger_.edit(
            [&](Recipe& recipe) {
                for (int input = 0; input < topLevelItemCount(); ++input) {
                    tickOnly(recipe, *static_cast<const Row*>(topLevelItem(input)), chosen);
                }
            },
            "using only some sounds");
    }
}

void LibraryTree::useAll() {
    if (mayTick()) {
        arranger_.edit(
            [&](Recipe& recipe) {
                for (const auto& [place, row] : rows_) {
                    setTicked(recipe, place, true);
                }
            },
            "using all sounds");
    }
}

QStringList LibraryTree::mimeTypes() const {
    return {PieceView::soundMimeType};
}

/// The drag stands for the current row, so it carries nothing.
QMimeData* LibraryTree::mimeData(const QList<QTreeWidgetItem*>& /*items*/) const {
    auto* carried = new QMimeData;
    carried->setData(PieceView::soundMimeType, "current");
    return carried;
}

} // namespace tessera::ui
