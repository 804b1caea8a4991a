#pragma once

#include <QObject>
#include <QPoint>

class QAction;
class QMenu;
class QRubberBand;

namespace tessera::ui {

class Document;
class PanelView;

/// While it is switched on, the next drag over the plots draws a pointer, and the plots do not get it.
class PointerTool : public QObject {
public:
    /// The plots are its parent. It adds its commands to `menu`.
    PointerTool(Document& document, PanelView& plots, QMenu& menu);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void arm(bool armed);
    void finish(QRect box);

    Document& document_;
    PanelView& plots_;
    QAction* switch_;
    QRubberBand* band_;
    QPoint start_;
};

} // namespace tessera::ui
