#include "ui/lessons/PageList.h"

#include "core/base/Text.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

PageList::PageList(LessonWalk& walk)
    : walk_(walk), list_(named(new QListWidget, "Page list")),
      up_(pushButton("Move up", this, [this] { moveCurrent(-1); })),
      down_(pushButton("Move down", this, [this] { moveCurrent(1); })) {
    list_->setDragDropMode(QAbstractItemView::InternalMove);
    list_->setWordWrap(true);
    list_->setSpacing(2);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setToolTip("Click a page to see its plots, and double-click to read it. Drag it to move it.");
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->addWidget(list_, 0, 0, 1, 2);
    grid->addWidget(up_, 1, 0);
    grid->addWidget(down_, 1, 1);

    connect(&walk, &LessonWalk::moved, this, &PageList::refresh);
    connect(list_, &QListWidget::currentRowChanged, this, [this](int row) {
        up_->setEnabled(row > 0);
        down_->setEnabled(row + 1 < list_->count());
    });
    connect(list_, &QListWidget::clicked, this,
            [this](const QModelIndex& page) { walk_.goToPage(static_cast<Index>(page.row())); });
    connect(list_, &QListWidget::activated, this, [this](const QModelIndex& page) {
        walk_.goToPage(static_cast<Index>(page.row()));
        emit finished();
    });
    connect(list_->model(), &QAbstractItemModel::rowsMoved, this,
            [this](const QModelIndex& /*parent*/, int from, int /*last*/, const QModelIndex& /*target*/, int before) {
                // Saving may open a dialog, which must wait until the drag has ended.
                QTimer::singleShot(0, this, [this, from, before] { move(from, before > from ? before - 1 : before); });
            });
}

void PageList::refresh() {
    const std::vector<Lesson::Page>& pages = walk_.lesson().pages;
    // The items stay, so that the second click of a double-click finds the same one.
    while (list_->count() > std::ssize(pages)) {
        delete list_->item(0);
    }
    for (int row = 0; row < std::ssize(pages); ++row) {
        QListWidgetItem* item = row < list_->count() ? list_->item(row) : new QListWidgetItem(list_);
        item->setText(toQt(join(row + 1, ". ", onOneLine(pages[static_cast<Index>(row)].title))));
    }
    list_->setCurrentRow(-1);
    list_->setCurrentRow(static_cast<int>(walk_.stop().page));
}

void PageList::moveCurrent(int rows) {
    move(list_->currentRow(), list_->currentRow() + rows);
}

void PageList::move(int from, int to) {
    if (std::min(from, to) >= 0 && std::max(from, to) < list_->count()) {
        emit moveWanted(static_cast<Index>(from), static_cast<Index>(to));
    }
    // The user may have declined to save it.
    refresh();
}

} // namespace tessera::ui
