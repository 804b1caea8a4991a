#pragma once

#include <QAbstractItemView>

namespace tessera::test {

/// One row of a list or a tree, as a user sees and ticks it.
class Row {
public:
    Row(const QAbstractItemView& view, int row) : model_(view.model()), index_(model_->index(row, 0)) {}

    [[nodiscard]] Row child(int row) const { return {model_, model_->index(row, 0, index_)}; }
    [[nodiscard]] int childCount() const { return model_->rowCount(index_); }
    [[nodiscard]] QModelIndex index() const { return index_; }
    [[nodiscard]] QString text(int column) const { return index_.sibling(index_.row(), column).data().toString(); }
    [[nodiscard]] Qt::CheckState tick() const {
        return static_cast<Qt::CheckState>(index_.data(Qt::CheckStateRole).toInt());
    }
    void setTick(Qt::CheckState state) const { model_->setData(index_, state, Qt::CheckStateRole); }

private:
    Row(QAbstractItemModel* model, const QModelIndex& index) : model_(model), index_(index) {}

    QAbstractItemModel* model_;
    QPersistentModelIndex index_;
};

} // namespace tessera::test
