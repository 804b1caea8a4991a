#pragma once

#include "ui/arrange/Arranger.h"

#include <QTreeWidget>

namespace tessera::ui {

/// The sources in their folders, each with its tick and its share of the piece. While a section is selected, the ticks
/// and the shares are that section's.
class LibraryTree : public QTreeWidget {
    Q_OBJECT

public:
    explicit LibraryTree(Arranger& arranger);

    /// Shows only what has all the words of `text` in its path.
    void search(const QString& text);
    /// Of the current row. The file is null for a folder.
    [[nodiscard]] std::optional<SoundPlace> currentPlace() const;
    [[nodiscard]] const LoadedFile* currentFile() const;
    /// Unticks all but the selected rows, or without any, all but those that the search shows.
    void useOnlySelected();
    void useAll();

    /// Never sideways, since a click on a long name would push the shares out of sight.
    void scrollTo(const QModelIndex& index, ScrollHint hint) override;

signals:
    void currentSoundChanged();

protected:
    [[nodiscard]] QMimeData* mimeData(const QList<QTreeWidgetItem*>& items) const override;
    [[nodiscard]] QStringList mimeTypes() const override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    class Row;

    void follow();
    void rebuild();
    void measureNames();
    void fitColumns();
    Row& rowFor(const SoundPlace& place);
    void refresh();
    void tick(Row& row);
    void setTicked(Recipe& recipe, const SoundPlace& place, bool ticked) const;
    void tickOnly(Recipe& recipe, const Row& row, const std::set<const QTreeWidgetItem*>& chosen) const;
    /// Whether the rows' places are places of the document's recipe.
    [[nodiscard]] bool isCurrent() const;
    [[nodiscard]] bool mayTick() const;

    Arranger& arranger_;
    std::shared_ptr<const Prepared> library_;
    /// A folder comes before what it holds.
    std::map<SoundPlace, Row*> rows_;
    QString searched_;
    int namesWidth_ = 0;
    /// What the ticks and the shares were last worked out from.
    std::pair<Recipe, Index> shown_;
    SharedKeptGrains shownGrains_;
};

} // namespace tessera::ui
