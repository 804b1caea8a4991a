#pragma once

#include <QWidget>
#include <string>

class QMenu;
class QToolButton;

namespace tessera::ui {

class Document;
class Stage;

/// Which panels the plots show: a menu of them, square cells, and a button over each that enlarges it.
/// It adds its commands to `menu`.
class PanelChooser : public QWidget {
public:
    PanelChooser(Document& document, Stage& stage, QMenu& menu);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void listPanels();
    void setShown(const std::string& id, bool shown);
    void enlarge(const std::string& id);
    /// The panel under the mouse, or else the activations. If one is enlarged, it goes back.
    void toggleEnlarged();
    void followMouse(QPointF pixel);

    Document& document_;
    Stage& stage_;
    QMenu* panels_;
    QAction* squareCells_;
    /// It lies over the corner of the panel `hovered_`.
    QToolButton* corner_;
    std::string hovered_;
};

} // namespace tessera::ui
