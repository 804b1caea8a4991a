#include "ui/PanelChooser.h"

#include "ui/Stage.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Document.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// Empty for what is no picture, such as a sign between two matrices.
QString menuNameOf(const Panel& panel) {
    if (!panel.title.empty()) {
        return toQt(panel.title);
    }
    const QString id = toQt(panel.id);
    return panel.map || !panel.curves.empty() || !panel.slices.empty() ? id.left(1).toUpper() + id.mid(1) : QString();
}

} // namespace

PanelChooser::PanelChooser(Document& document, Stage& stage, QMenu& menu)
    : document_(document), stage_(stage), panels_(menu.addMenu("Panels")),
      squareCells_(addSwitch(menu, {"Square Cells", Qt::Key_Q}, false,
                             [&document](bool on) {
                                 document.changeView([on](ViewState& view) { view.presentation.squareCells = on; });
                             })),
      corner_(iconButton("enlarge", "Enlarge this panel", this, [this] { toggleEnlarged(); })) {
    QAction* enlarged =
        addSwitch(menu, {"Enlarge a Panel", Qt::Key_F}, false, [this](bool /*on*/) { toggleEnlarged(); });
    panels_->setObjectName("Panels");
    connect(panels_, &QMenu::aboutToShow, this, &PanelChooser::listPanels);
    corner_->setParent(&stage);
    corner_->setFocusPolicy(Qt::NoFocus);
    corner_->setProperty("floating", true);
    corner_->setCursor(Qt::ArrowCursor);
    corner_->hide();
    stage.installEventFilter(this);

    QToolButton* back = segmentButton("All panels", this, [this] { enlarge(""); });
    back->setToolTip("Bring back the other panels (F or Esc)");
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(3);
    row->addWidget(back);
    row->addWidget(menuButton("Panels", panels_));

    const auto refresh = [this, back, enlarged] {
        const bool isEnlarged = findPanel(stage_.wholeView(), document_.view().enlarged) != nullptr;
        enlarged->setChecked(isEnlarged);
        back->setVisible(isEnlarged);
        back->setChecked(true);
        squareCells_->setChecked(document_.view().presentation.squareCells);
        squareCells_->setEnabled(std::ranges::any_of(stage_.wholeView(), canHaveSquareCells));
    };
    connect(&stage, &Stage::refreshed, this, refresh);
    connect(&document, &Document::replaced, corner_, &QWidget::hide);
    refresh();
}

void PanelChooser::listPanels() {
    panels_->clear();
    qDeleteAll(panels_->findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
    QMenu* enlarging = panels_->addMenu("Enlarge");
    panels_->addAction(squareCells_);
    panels_->addSeparator();
    const View chosen = presented(stage_.wholeView(), document_.view().presentation);
    for (const std::string& id : idsInReadingOrder(stage_.wholeView())) {
        if (const QString name = menuNameOf(*findPanel(stage_.wholeView(), id)); !name.isEmpty()) {
            const bool shown = findPanel(chosen, id) != nullptr;
            addSwitch(*panels_, {name}, shown, [this, id](bool on) {
                setShown(id, on);
            })->setEnabled(!shown || chosen.size() > 1);
            addCommand(*enlarging, {name}, [this, id] { enlarge(id); })->setObjectName("Enlarge " + name);
        }
    }
    panels_->addSeparator();
    addCommand(*panels_, {"Show Every Panel"}, [this] {
        document_.changeView([](ViewState& view) {
            view.presentation.panels.clear();
            view.presentation.columns = 0;
            view.enlarged.clear();
        });
    });
}

void PanelChooser::setShown(const std::string& id, bool shown) {
    const View chosen = presented(stage_.wholeView(), document_.view().presentation);
    std::vector<std::string> ids = idsInReadingOrder(stage_.wholeView());
    std::erase_if(ids,
                  [&](const std::string& other) { return other == id ? !shown : findPanel(chosen, other) == nullptr; });
    if (ids.size() == stage_.wholeView().size()) {
        ids.clear();
    }
    document_.changeView([&ids](ViewState& view) {
        view.presentation.panels = ids;
        view.presentation.columns = 0;
        view.enlarged.clear();
    });
}

void PanelChooser::enlarge(const std::string& id) {
    corner_->hide();
    document_.changeView([id](ViewState& view) { view.enlarged = id; });
}

void PanelChooser::toggleEnlarged() {
    const View& shown = stage_.styledView().view;
    const Panel* panel = corner_->isHidden() ? findPanel(shown, Role::Activations) : findPanel(shown, hovered_);
    if (shown.empty() || findPanel(shown, document_.view().enlarged) != nullptr) {
        enlarge("");
    } else {
        enlarge((panel == nullptr ? shown.front() : *panel).id);
    }
}

bool PanelChooser::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::MouseMove) {
        followMouse(static_cast<QMouseEvent*>(event)->position());
    } else if (event->type() == QEvent::Leave || event->type() == QEvent::Resize) {
        corner_->hide();
    }
    return false;
}

void PanelChooser::followMouse(QPointF pixel) {
    const Panel* panel = stage_.styledView().view.size() > 1 ? stage_.panelAt(pixel) : nullptr;
    if (panel == nullptr || menuNameOf(*panel).isEmpty()) {
        corner_->hide();
        return;
    }
    hovered_ = panel->id;
    // Above the plot's right end, so that it covers no cell.
    const QPoint end = stage_.projectionOf(hovered_).area.topRight().toPoint();
    corner_->resize(corner_->sizeHint());
    corner_->move(std::min(end.x(), stage_.width() - corner_->width()), std::max(end.y() - corner_->height(), 0));
    corner_->show();
    corner_->raise();
}

} // namespace tessera::ui
