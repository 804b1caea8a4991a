#include "ui/lessons/PointerTool.h"

#include "ui/controls/Commands.h"
#include "ui/plot/PanelView.h"
#include "ui/work/Document.h"

#include <QtWidgets>

namespace tessera::ui {

PointerTool::PointerTool(Document& document, PanelView& plots, QMenu& menu)
    : QObject(&plots), document_(document), plots_(plots),
      switch_(addSwitch(menu, {"Point at a Place", Qt::CTRL | Qt::Key_D}, false, [this](bool on) { arm(on); })),
      band_(new QRubberBand(QRubberBand::Rectangle, &plots)) {
    QAction* remove = addCommand(menu, {"Remove Pointers"},
                                 [&document] { document.changeView([](ViewState& view) { view.pointers.clear(); }); });
    connect(&document, &Document::changed, this,
            [&document, remove] { remove->setEnabled(!document.view().pointers.empty()); });
    connect(&document, &Document::replaced, this, [this] { arm(false); });
    plots.installEventFilter(this);
}

void PointerTool::arm(bool armed) {
    band_->hide();
    if (armed || switch_->isChecked()) {
        plots_.setCursor(armed ? Qt::CrossCursor : Qt::ArrowCursor);
        emit plots_.pointedAt(armed ? "Drag a box around the place to point at. Esc cancels." : "");
    }
    switch_->setChecked(armed);
}

bool PointerTool::eventFilter(QObject* /*watched*/, QEvent* event) {
    const QEvent::Type type = event->type();
    const bool isEscape = type == QEvent::ShortcutOverride && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape;
    const bool isMouse =
        type == QEvent::MouseButtonPress || type == QEvent::MouseMove || type == QEvent::MouseButtonRelease;
    if (!(isEscape || isMouse) || !switch_->isChecked()) {
        return false;
    }
    event->accept();
    if (isEscape) {
        arm(false);
        return true;
    }
    const QPoint pixel = static_cast<QMouseEvent*>(event)->pos();
    if (type == QEvent::MouseButtonPress) {
        start_ = pixel;
        band_->show();
    }
    band_->setGeometry(QRect::span(start_, pixel));
    if (type == QEvent::MouseButtonRelease && !band_->isHidden()) {
        finish(band_->geometry());
    }
    return true;
}

void PointerTool::finish(QRect box) {
    arm(false);
    const Panel* panel = plots_.panelAt(box.center());
    if (panel == nullptr) {
        return;
    }
    // A click points at what lies around it.
    constexpr int leastPixels = 12;
    QRect least(0, 0, leastPixels, leastPixels);
    least.moveCenter(box.center());
    const Projection projection = plots_.projectionOf(panel->id);
    const QRectF inPlot = QRectF(box | least) & projection.area;
    if (inPlot.isEmpty()) {
        return;
    }
    const QPointF one = projection.placeAt(inPlot.bottomLeft());
    const QPointF other = projection.placeAt(inPlot.topRight());
    const auto between = [](double first, double second) {
        return Interval{std::min(first, second), std::max(first, second)};
    };
    Pointer pointer{panel->id, between(one.x(), other.x()), between(one.y(), other.y())};
    bool accepted = false;
    pointer.label = QInputDialog::getText(plots_.window(), "Point at a Place",
                                          "A few words beside it, or none:", QLineEdit::Normal, {}, &accepted)
                        .toStdString();
    if (accepted) {
        document_.changeView([&pointer](ViewState& view) { view.pointers.push_back(pointer); });
    }
}

} // namespace tessera::ui
