#pragma once

#include "ui/arrange/Arranger.h"
#include "ui/arrange/PiecePainter.h"

#include <QAbstractScrollArea>

class QMenu;

namespace tessera::ui {

/// The timeline: sections, the target, the grains on their lanes and the curve. It turns the mouse into calls of the
/// Arranger.
class PieceView : public QAbstractScrollArea {
    Q_OBJECT

public:
    /// The type of a drag from the library.
    static constexpr const char* soundMimeType = "application/x-tessera-library-sound";

    explicit PieceView(Arranger& arranger);

    [[nodiscard]] PieceLayout pieceLayout() const;
    [[nodiscard]] const Lanes& lanes() const { return lanes_; }

    /// Around the selected grain, or else the playhead.
    void zoomBy(double factor);
    void showSeconds(Interval seconds);

signals:
    /// A sound from the library has been dropped there.
    void soundDropped(double seconds);
    /// The user asks for the menu of what is selected now.
    void menuWanted(const QPoint& globalPlace, double seconds);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dragMoveEvent(QDragMoveEvent* event) override;
    void dragLeaveEvent(QDragLeaveEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    /// What the mouse holds. The document changes only when it lets go.
    struct Drag {
        enum class Of { Time, Grain, Border, CurvePoint };

        Of what = Of::Time;
        QPoint start;
        QPoint now;
        bool moved = false;
        /// A section's id, or a point's number. A point that is new has none.
        std::optional<Index> item;
    };

    void follow();
    void followPlayhead();
    void redraw();
    void fitScrollBars();
    void zoomAround(double seconds, double factor);
    void reveal(const KeptGrain& grain);

    [[nodiscard]] const Parameter& drawnParameter() const { return curveParameterOf(arranger_.engine().method()); }
    [[nodiscard]] PiecePicture picture() const;
    /// The time under a pixel, within the piece. With `snapping`, that of a bar if one is close.
    [[nodiscard]] double secondsAt(QPoint pixel, bool snapping = false) const;
    [[nodiscard]] SharedGrain grainAt(QPoint pixel) const;
    [[nodiscard]] std::optional<Index> borderAt(QPoint pixel) const;
    [[nodiscard]] std::optional<Index> curvePointAt(QPoint pixel) const;
    [[nodiscard]] std::vector<CurvePoint> curveAfter(const Drag& drag) const;
    [[nodiscard]] Interval secondsOf(const Drag& drag) const;
    [[nodiscard]] QString tooltipAt(QPoint pixel) const;
    void selectAt(QPoint pixel);
    void removeCurvePoint(Index point);

    Arranger& arranger_;
    Lanes lanes_;
    double pieceSeconds_ = 0;
    Interval visible_{0, 1};
    SharedGrain revealed_;
    std::optional<Drag> drag_;
    std::optional<double> dropSeconds_;
    /// All but the playhead, so that playing redraws nothing else. Null when it is out of date.
    QPixmap drawn_;
    double playheadSeconds_ = 0;
};

} // namespace tessera::ui
