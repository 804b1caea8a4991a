#include "ui/plot/PanelView.h"

#include "ui/plot/HeatMapImage.h"
#include "ui/plot/PanelGrid.h"
#include "ui/plot/ReadOut.h"

namespace tessera::ui {
namespace {

/// Shows the given fractions of what `span` shows now, moved or cut to stay on the axis.
void showFractions(Zoom& zoom, const Axis& axis, const Span& span, Interval fractions) {
    const auto [first, last] = std::minmax({span.fractionOf(axis.range.low), span.fractionOf(axis.range.high)});
    const Interval whole{first, last};
    if (axis.link.empty() || fractions.length() < 2e-5 * whole.length()) {
        return;
    }
    if (fractions.length() >= whole.length() * (1 - 1e-9)) {
        zoom.erase(axis.link);
        return;
    }
    const double low = std::clamp(fractions.low, whole.low, whole.high - fractions.length());
    const auto [from, to] = std::minmax({span.placeAt(low), span.placeAt(low + fractions.length())});
    zoom[axis.link] = {from, to};
}

Interval scaledAbout(double fraction, double factor) {
    return {fraction * (1 - factor), fraction + (1 - fraction) * factor};
}

bool isTime(const Axis& axis) {
    return axis.unit == "s";
}

} // namespace

PanelView::PanelView(QWidget* parent) : QWidget(parent), grid_(new PanelGrid(this)) {
    grid_->setAttribute(Qt::WA_TransparentForMouseEvents);
    grid_->setFocusPolicy(Qt::NoFocus);
    setAccessibleName("Plots");
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setMinimumSize(420, 300);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

const StyledView& PanelView::styledView() const {
    return grid_->styledView();
}

void PanelView::setStyledView(StyledView styled) {
    grid_->setStyledView(std::move(styled));
    grid_->replot(QCustomPlot::rpQueuedReplot);
}

void PanelView::setPlayheads(Playheads playheads) {
    grid_->setPlayheads(std::move(playheads));
}

Projection PanelView::projectionOf(const std::string& panelId) const {
    const View& view = styledView().view;
    const auto found = std::ranges::find(view, panelId, &Panel::id);
    return found != view.end() ? grid_->projectionOf(static_cast<Index>(found - view.begin()))
                               : throw std::out_of_range(panelId);
}

const Panel* PanelView::panelAt(QPointF pixel) const {
    const auto index = grid_->panelAt(pixel);
    return index ? &styledView().view[*index] : nullptr;
}

void PanelView::zoomBy(double factor) {
    Zoom zoom = styledView().zoom;
    for (const Panel& panel : styledView().view) {
        const Projection projection = projectionOf(panel.id);
        for (const auto& [axis, span] : {std::pair(&panel.x, projection.x), std::pair(&panel.y, projection.y)}) {
            if (isTime(*axis)) {
                const auto playhead = styledView().playheads.find(axis->link);
                const double centre =
                    playhead == styledView().playheads.end() ? 0.5 : span.fractionOf(playhead->second);
                showFractions(zoom, *axis, span, {centre - factor / 2, centre + factor / 2});
            }
        }
    }
    emit zoomWanted(zoom);
}

void PanelView::setTool(Tool tool) {
    tool_ = tool;
    drag_.reset();
    grid_->setLitMarks({});
    unsetCursor();
}

std::shared_ptr<const Canvas> PanelView::canvasAt(QPointF pixel) const {
    const auto index = grid_->panelAt(pixel);
    return tool_ != Tool::None && index && grid_->projectionOf(*index).area.contains(pixel)
               ? styledView().view[*index].canvas
               : nullptr;
}

void PanelView::resizeEvent(QResizeEvent* /*event*/) {
    grid_->setGeometry(rect());
}

void PanelView::wheelEvent(QWheelEvent* event) {
    const auto index = grid_->panelAt(event->position());
    if (!index) {
        return;
    }
    const Panel& panel = styledView().view[*index];
    const Projection projection = grid_->projectionOf(*index);
    const QPointF at = projection.fractionsAt(event->position());
    // Over an axis's labels only that axis zooms. Within a spectrogram it is time, and with Ctrl frequency.
    const bool mixed = isTime(panel.x) != isTime(panel.y);
    const auto zooms = [&](const Axis& axis, bool onItsLabels, bool onOthers) {
        return onItsLabels ||
               (!onOthers && (!mixed || isTime(axis) != event->modifiers().testFlag(Qt::ControlModifier)));
    };
    const double factor = std::pow(0.8, event->angleDelta().y() / 120.0);
    Zoom zoom = styledView().zoom;
    if (zooms(panel.x, at.y() < 0, at.x() < 0)) {
        showFractions(zoom, panel.x, projection.x, scaledAbout(std::clamp(at.x(), 0.0, 1.0), factor));
    }
    if (zooms(panel.y, at.x() < 0, at.y() < 0)) {
        showFractions(zoom, panel.y, projection.y, scaledAbout(std::clamp(at.y(), 0.0, 1.0), factor));
    }
    emit zoomWanted(zoom);
}

void PanelView::mousePressEvent(QMouseEvent* event) {
    if (const auto index = grid_->panelAt(event->position()); index && event->button() == Qt::LeftButton) {
        const Panel& panel = styledView().view[*index];
        drag_ = Drag{panel.x, panel.y, grid_->projectionOf(*index), event->position(),
                     event->modifiers().testFlag(Qt::ShiftModifier)};
        drag_->canvas = drag_->selecting ? nullptr : canvasAt(event->position());
        drag_->panelId = panel.id;
    }
}

void PanelView::mouseMoveEvent(QMouseEvent* event) {
    if (drag_) {
        drag_->moved |= (event->position() - drag_->start).manhattanLength() > 4;
        dragTo(*drag_, event->position(), false);
    }
    setCursor(canvasAt(event->position()) ? Qt::CrossCursor : Qt::ArrowCursor);
    const auto index = grid_->panelAt(event->position());
    ReadOut readOut =
        index ? readOutAt(styledView().view, *index, grid_->projectionOf(*index), event->position()) : ReadOut();
    if (!drag_) {
        grid_->setLitMarks(std::move(readOut.marks));
    }
    emit pointedAt(readOut.text);
}

void PanelView::mouseReleaseEvent(QMouseEvent* event) {
    const std::optional<Drag> drag = std::exchange(drag_, std::nullopt);
    if (drag && drag->moved) {
        dragTo(*drag, event->position(), true);
    } else if (drag && drag->canvas && drag->canvas->paintsAtClick) {
        paintTo(*drag, drag->start, true);
    } else if (drag) {
        click(event->position());
    }
}

void PanelView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    emit zoomWanted({});
}

void PanelView::leaveEvent(QEvent* /*event*/) {
    grid_->setLitMarks({});
    emit pointedAt({});
}

void PanelView::dragTo(const Drag& drag, QPointF pixel, bool finished) {
    const Projection& projection = drag.projection;
    if (drag.moved && drag.canvas) {
        paintTo(drag, pixel, finished);
    } else if (drag.moved && drag.selecting) {
        const bool across = isTime(drag.x);
        const Axis& axis = across ? drag.x : drag.y;
        const auto placeAt = [&](QPointF point) {
            return std::clamp(across ? projection.placeAt(point).x() : projection.placeAt(point).y(), 0.0,
                              axis.range.high);
        };
        const auto [low, high] = std::minmax({placeAt(drag.start), placeAt(pixel)});
        if (isTime(axis) && high > low) {
            emit loopWanted(axis.link, {low, high}, finished);
        }
    } else if (drag.moved) {
        const QPointF shift = projection.fractionsAt(drag.start) - projection.fractionsAt(pixel);
        Zoom zoom = styledView().zoom;
        showFractions(zoom, drag.x, projection.x, {shift.x(), shift.x() + 1});
        showFractions(zoom, drag.y, projection.y, {shift.y(), shift.y() + 1});
        emit zoomWanted(zoom);
    }
}

void PanelView::paintTo(const Drag& drag, QPointF pixel, bool finished) {
    // What the zoom hides is not painted.
    const QRectF& area = drag.projection.area;
    const QPointF from = drag.projection.placeAt(drag.start);
    const QPointF to = drag.projection.placeAt(
        {std::clamp(pixel.x(), area.left(), area.right()), std::clamp(pixel.y(), area.top(), area.bottom())});
    const Gesture gesture{tool_ == Tool::Eraser, {from.x(), from.y()}, {to.x(), to.y()}};
    std::multimap<std::string, Mark> sketch;
    for (const Mark& mark : finished ? std::vector<Mark>() : drag.canvas->outlineOf(gesture)) {
        sketch.emplace(drag.panelId, mark);
    }
    grid_->setLitMarks(std::move(sketch));
    if (finished) {
        emit painted(*drag.canvas, gesture);
    }
}

void PanelView::click(QPointF pixel) {
    const auto index = grid_->panelAt(pixel);
    if (!index || !grid_->projectionOf(*index).area.contains(pixel)) {
        return;
    }
    // A copy, since whoever listens may replace the picture.
    const Panel panel = styledView().view[*index];
    const Projection projection = grid_->projectionOf(*index);
    if (isTime(panel.x)) {
        emit seekWanted(panel.x.link, projection.placeAt(pixel).x());
    } else if (isTime(panel.y)) {
        emit seekWanted(panel.y.link, projection.placeAt(pixel).y());
    }
    constexpr double forgivenPixels = 5;
    if (const auto cell =
            panel.inspectable && panel.map ? cellNear(*panel.map, projection, pixel, forgivenPixels) : std::nullopt) {
        emit picked({panel.id, *cell});
    }
}

} // namespace tessera::ui
