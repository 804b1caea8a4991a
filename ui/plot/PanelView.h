#pragma once

#include "core/run/Canvas.h"
#include "ui/plot/Projection.h"
#include "ui/plot/StyledView.h"

#include <QWidget>

namespace tessera::ui {

class PanelGrid;

/// The plots under the mouse: the wheel zooms, dragging pans, a click seeks or picks, and Shift+drag selects a loop.
/// With a tool in hand, dragging over a canvas paints.
/// It only asks for these. Whoever owns the state answers with a new picture.
class PanelView : public QWidget {
    Q_OBJECT

public:
    enum class Tool { None, Brush, Eraser };

    explicit PanelView(QWidget* parent = nullptr);

    [[nodiscard]] const StyledView& styledView() const;
    void setStyledView(StyledView styled);
    void setPlayheads(Playheads playheads);

    /// Throws std::out_of_range when there is no such panel.
    [[nodiscard]] Projection projectionOf(const std::string& panelId) const;

    /// Null when there is none.
    [[nodiscard]] const Panel* panelAt(QPointF pixel) const;

    /// Zooms the time axes about their playheads. Below 1 is in.
    void zoomBy(double factor);

    [[nodiscard]] Tool tool() const { return tool_; }
    void setTool(Tool tool);

signals:
    void painted(const tessera::Canvas& canvas, const tessera::Gesture& gesture);
    void zoomWanted(const tessera::Zoom& zoom);
    void seekWanted(const std::string& link, double seconds);
    /// While the drag goes on, `finished` is false.
    void loopWanted(const std::string& link, tessera::Interval seconds, bool finished);
    void picked(const tessera::Pick& pick);
    void pointedAt(const QString& readOut);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    struct Drag {
        Axis x;
        Axis y;
        Projection projection;
        QPointF start;
        bool selecting = false;
        bool moved = false;
        /// Null unless the drag paints.
        std::shared_ptr<const Canvas> canvas;
        std::string panelId;
    };

    void dragTo(const Drag& drag, QPointF pixel, bool finished);
    void paintTo(const Drag& drag, QPointF pixel, bool finished);
    /// Null unless a drag from there would paint.
    [[nodiscard]] std::shared_ptr<const Canvas> canvasAt(QPointF pixel) const;
    void click(QPointF pixel);

    PanelGrid* grid_;
    std::optional<Drag> drag_;
    Tool tool_ = Tool::None;
};

} // namespace tessera::ui
