#include "ui/arrange/PieceView.h"

#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/arrange/Labels.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

constexpr int reachPixels = 5;
constexpr double leastVisibleSeconds = 0.2;
constexpr double scrollStepsPerSecond = 1000;

} // namespace

PieceView::PieceView(Arranger& arranger) : arranger_(arranger) {
    named(this, "Piece");
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::StrongFocus);
    setAcceptDrops(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    named(horizontalScrollBar(), "Time on show");
    named(verticalScrollBar(), "Lanes on show");
    viewport()->setMouseTracking(true);
    viewport()->setAttribute(Qt::WA_OpaquePaintEvent);
    connect(&arranger, &Arranger::changed, this, &PieceView::follow);
    connect(&arranger.engine(), &Engine::surroundingsChanged, this, &PieceView::redraw);
    connect(&arranger.engine().playback(), &Playback::moved, this, &PieceView::followPlayhead);
    connect(&arranger.engine().playback(), &Playback::changed, this, &PieceView::followPlayhead);
}

PieceLayout PieceView::pieceLayout() const {
    return {viewport()->size(), fontMetrics().height(), lanes_.all().size(), verticalScrollBar()->value(), visible_};
}

void PieceView::follow() {
    lanes_.show(arranger_.kept());
    if (const double seconds = arranger_.pieceSeconds();
        seconds > 0 && std::exchange(pieceSeconds_, seconds) != seconds) {
        visible_ = {0, seconds};
    }
    fitScrollBars();
    if (const SharedGrain& grain = arranger_.grain(); std::exchange(revealed_, grain) != grain && grain && !drag_) {
        reveal(*grain);
    }
    redraw();
}

void PieceView::followPlayhead() {
    const double before = std::exchange(playheadSeconds_, arranger_.playheadSeconds());
    if (!isVisible() || before == playheadSeconds_) {
        return;
    }
    // The view turns its page when the playhead runs off it.
    if (arranger_.engine().playback().isPlaying() && before <= visible_.high && before >= visible_.low &&
        playheadSeconds_ > visible_.high && !drag_) {
        showSeconds({playheadSeconds_, playheadSeconds_ + visible_.length()});
    }
    for (const double seconds : {before, playheadSeconds_}) {
        viewport()->update(static_cast<int>(pieceLayout().xOf(seconds)) - 2, 0, 5, viewport()->height());
    }
}

void PieceView::redraw() {
    drawn_ = {};
    viewport()->update();
}

void PieceView::fitScrollBars() {
    const PieceLayout layout = pieceLayout();
    QScrollBar& down = *verticalScrollBar();
    down.setRange(0, std::max(static_cast<int>(lanes_.all().size()) * layout.laneHeight - layout.lanes.height(), 0));
    down.setPageStep(layout.lanes.height());
    down.setSingleStep(layout.laneHeight);
    QScrollBar& across = *horizontalScrollBar();
    const QSignalBlocker quiet(across);
    across.setRange(0, qRound(std::max(pieceSeconds_ - visible_.length(), 0.0) * scrollStepsPerSecond));
    across.setPageStep(qRound(visible_.length() * scrollStepsPerSecond));
    across.setSingleStep(std::max(across.pageStep() / 10, 1));
    across.setValue(qRound(visible_.low * scrollStepsPerSecond));
}

void PieceView::showSeconds(Interval seconds) {
    if (pieceSeconds_ > 0) {
        const double length = std::min(std::max(seconds.length(), leastVisibleSeconds), pieceSeconds_);
        const double start = std::clamp(seconds.low, 0.0, pieceSeconds_ - length);
        visible_ = {start, start + length};
        fitScrollBars();
        redraw();
    }
}

void PieceView::zoomAround(double seconds, double factor) {
    const double bounded =
        std::min(std::max(factor, leastVisibleSeconds / visible_.length()), pieceSeconds_ / visible_.length());
    showSeconds({std::lerp(seconds, visible_.low, bounded), std::lerp(seconds, visible_.high, bounded)});
}

void PieceView::zoomBy(double factor) {
    const SharedGrain& grain = arranger_.grain();
    const double wanted = grain ? soundingSecondsOf(grain->grain).low : arranger_.playheadSeconds();
    zoomAround(wanted >= visible_.low && wanted <= visible_.high ? wanted : (visible_.low + visible_.high) / 2, factor);
}

void PieceView::reveal(const KeptGrain& grain) {
    if (const Interval own = soundingSecondsOf(grain.grain); !overlap(own, visible_)) {
        showSeconds({own.low - visible_.length() / 2, own.low + visible_.length() / 2});
    }
    const PieceLayout layout = pieceLayout();
    const QRect lane = layout.laneRect(lanes_.laneOf(grain.grain.sound));
    verticalScrollBar()->setValue(layout.scrolledPixels + std::max(lane.bottom() - layout.lanes.bottom(), 0) +
                                  std::min(lane.top() - layout.lanes.top(), 0));
}

void PieceView::scrollContentsBy(int dx, int /*dy*/) {
    if (dx != 0) {
        const double start = horizontalScrollBar()->value() / scrollStepsPerSecond;
        visible_ = {start, start + visible_.length()};
    }
    redraw();
}

void PieceView::resizeEvent(QResizeEvent* /*event*/) {
    fitScrollBars();
    redraw();
}

void PieceView::changeEvent(QEvent* event) {
    QAbstractScrollArea::changeEvent(event);
    redraw();
}

PiecePicture PieceView::picture() const {
    PiecePicture shown{.piece = arranger_.recipe().piece,
                       .seconds = pieceSeconds_,
                       .lanes = &lanes_,
                       .overview = arranger_.engine().overview().get(),
                       .drawn = &drawnParameter(),
                       .levelValue = arranger_.recipe().settings.number(drawnParameter().key),
                       .selectedSection = arranger_.section() == nullptr ? 0 : arranger_.section()->id,
                       .selectedGrain = arranger_.grain(),
                       .selectedSeconds = arranger_.engine().document().view().loop};
    if (!drag_ || (!drag_->moved && drag_->what != Drag::Of::CurvePoint)) {
        return shown;
    }
    switch (drag_->what) {
    case Drag::Of::Time:
        shown.selectedSeconds = secondsOf(*drag_);
        break;
    case Drag::Of::Grain:
        shown.draggedSeconds = secondsAt(drag_->now) - secondsAt(drag_->start);
        break;
    case Drag::Of::Border:
        moveSectionStart(shown.piece, drag_->item.value_or(0), secondsAt(drag_->now, true), pieceSeconds_);
        break;
    case Drag::Of::CurvePoint:
        shown.piece.curve = curveAfter(*drag_);
        break;
    }
    return shown;
}

void PieceView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    const PlotStyle style = plotStyleOf(*this);
    if (!arranger_.kept()) {
        painter.fillRect(viewport()->rect(), style.paper());
        painter.setPen(style.faintInk());
        painter.drawText(viewport()->rect(), Qt::AlignCenter,
                         "The grains appear here once the mosaic has been solved.");
        return;
    }
    const PieceLayout layout = pieceLayout();
    if (drawn_.isNull()) {
        drawn_ = QPixmap(viewport()->size() * devicePixelRatioF());
        drawn_.setDevicePixelRatio(devicePixelRatioF());
        QPainter offscreen(&drawn_);
        offscreen.setFont(font());
        paintPiece(offscreen, picture(), layout, style, palette());
    }
    painter.drawPixmap(0, 0, drawn_);
    painter.setClipRect(layout.ruler | layout.curve);
    painter.fillRect(static_cast<int>(layout.xOf(playheadSeconds_)), 0, 1, viewport()->height(),
                     style.colour(highlightColour));
    if (dropSeconds_) {
        painter.fillRect(static_cast<int>(layout.xOf(*dropSeconds_)) - 1, 0, 2, viewport()->height(),
                         palette().highlight());
    }
}

double PieceView::secondsAt(QPoint pixel, bool snapping) const {
    const PieceLayout layout = pieceLayout();
    const double seconds = std::clamp(layout.secondsAt(pixel.x()), 0.0, pieceSeconds_);
    const auto& overview = arranger_.engine().overview();
    if (!snapping || !overview || overview->barSeconds.empty() ||
        QApplication::keyboardModifiers().testFlag(Qt::ShiftModifier)) {
        return seconds;
    }
    const double bar =
        std::ranges::min(overview->barSeconds, {}, [seconds](double start) { return std::abs(start - seconds); });
    return std::abs(bar - seconds) < reachPixels * layout.secondsPerPixel() ? bar : seconds;
}

SharedGrain PieceView::grainAt(QPoint pixel) const {
    const PieceLayout layout = pieceLayout();
    return layout.lanes.contains(pixel)
               ? lanes_.grainAt(layout.laneAt(pixel.y()), layout.secondsAt(pixel.x()), 2 * layout.secondsPerPixel())
               : nullptr;
}

std::optional<Index> PieceView::borderAt(QPoint pixel) const {
    const PieceLayout layout = pieceLayout();
    for (const Section& section : arranger_.recipe().piece.sections) {
        if (layout.sections.contains(pixel) && section.startSeconds > 0 &&
            std::abs(layout.xOf(section.startSeconds) - pixel.x()) <= reachPixels) {
            return section.id;
        }
    }
    return std::nullopt;
}

std::optional<Index> PieceView::curvePointAt(QPoint pixel) const {
    const PieceLayout layout = pieceLayout();
    const std::vector<CurvePoint>& curve = arranger_.recipe().piece.curve;
    for (Index point = 0; point < curve.size() && layout.curve.contains(pixel); ++point) {
        if (std::abs(layout.xOf(curve[point].seconds) - pixel.x()) <= reachPixels + 2) {
            return point;
        }
    }
    return std::nullopt;
}

std::vector<CurvePoint> PieceView::curveAfter(const Drag& drag) const {
    std::vector<CurvePoint> curve = arranger_.recipe().piece.curve;
    if (drag.item && !drag.moved) {
        return curve;
    }
    if (drag.item && *drag.item < curve.size()) {
        curve.erase(curve.begin() + static_cast<std::ptrdiff_t>(*drag.item));
    }
    const Interval range = drawnParameter().range;
    const double share = std::round(100 * pieceLayout().shareOfCurveAt(drag.now.y())) / 100;
    return withPoint(curve, {secondsAt(drag.now), std::lerp(range.low, range.high, share)});
}

Interval PieceView::secondsOf(const Drag& drag) const {
    const double from = secondsAt(drag.start, true);
    const double to = secondsAt(drag.now, true);
    return {std::min(from, to), std::max(from, to)};
}

void PieceView::removeCurvePoint(Index point) {
    std::vector<CurvePoint> curve = arranger_.recipe().piece.curve;
    curve.erase(curve.begin() + static_cast<std::ptrdiff_t>(point));
    arranger_.setCurve(curve);
}

void PieceView::selectAt(QPoint pixel) {
    const Section* section = sectionAt(arranger_.recipe().piece, secondsAt(pixel));
    if (const PieceLayout layout = pieceLayout();
        pixel.y() >= layout.sections.top() && pixel.y() < layout.target.top()) {
        arranger_.selectSection(section != nullptr && layout.sections.contains(pixel) ? section->id : 0);
    } else {
        arranger_.selectGrain(grainAt(pixel));
    }
}

void PieceView::mousePressEvent(QMouseEvent* event) {
    const QPoint pixel = event->position().toPoint();
    if (event->button() != Qt::LeftButton || !arranger_.kept()) {
        return;
    }
    drag_ = Drag{.start = pixel, .now = pixel};
    if (pieceLayout().curve.contains(pixel)) {
        drag_ = Drag{Drag::Of::CurvePoint, pixel, pixel, false, curvePointAt(pixel)};
    } else if (const auto border = borderAt(pixel)) {
        drag_ = Drag{Drag::Of::Border, pixel, pixel, false, border};
    } else {
        drag_->what = grainAt(pixel) ? Drag::Of::Grain : Drag::Of::Time;
        selectAt(pixel);
    }
    redraw();
}

void PieceView::mouseMoveEvent(QMouseEvent* event) {
    const QPoint pixel = event->position().toPoint();
    if (drag_) {
        drag_->now = pixel;
        drag_->moved = drag_->moved || (pixel - drag_->start).manhattanLength() > reachPixels;
        redraw();
    } else if (borderAt(pixel)) {
        viewport()->setCursor(Qt::SplitHCursor);
    } else {
        viewport()->setCursor(grainAt(pixel) || curvePointAt(pixel) ? Qt::PointingHandCursor : Qt::ArrowCursor);
    }
}

void PieceView::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || !drag_) {
        return;
    }
    mouseMoveEvent(event);
    const Drag drag = std::exchange(drag_, std::nullopt).value_or(Drag());
    if (!arranger_.kept()) {
        return;
    }
    if (drag.what == Drag::Of::CurvePoint) {
        arranger_.setCurve(curveAfter(drag));
    } else if (drag.what == Drag::Of::Border && drag.moved) {
        arranger_.moveSectionStart(drag.item.value_or(0), secondsAt(drag.now, true));
    } else if (drag.what == Drag::Of::Grain && drag.moved) {
        arranger_.moveGrain(secondsAt(drag.now) - secondsAt(drag.start));
    } else if (drag.what == Drag::Of::Grain && !arranger_.engine().playback().isPlaying()) {
        arranger_.hearGrain();
    } else if (const Interval seconds = secondsOf(drag);
               drag.what == Drag::Of::Time && drag.moved && seconds.length() > 0) {
        arranger_.engine().document().changeView([seconds](ViewState& view) { view.loop = seconds; });
    } else if (drag.what == Drag::Of::Time && drag.start.x() >= pieceLayout().lanes.left() &&
               !pieceLayout().sections.contains(drag.start)) {
        arranger_.engine().document().changeView([](ViewState& view) { view.loop.reset(); });
        arranger_.seek(secondsAt(drag.start));
    }
}

void PieceView::mouseDoubleClickEvent(QMouseEvent* event) {
    const QPoint pixel = event->position().toPoint();
    if (!arranger_.kept()) {
        return;
    }
    if (const auto point = curvePointAt(pixel)) {
        removeCurvePoint(*point);
    } else if (pieceLayout().sections.contains(pixel)) {
        arranger_.splitAt(secondsAt(pixel, true));
    } else {
        mousePressEvent(event);
    }
}

void PieceView::contextMenuEvent(QContextMenuEvent* event) {
    if (!arranger_.kept()) {
        return;
    }
    if (event->reason() == QContextMenuEvent::Keyboard) {
        emit menuWanted(event->globalPos(), arranger_.playheadSeconds());
    } else if (pieceLayout().curve.contains(event->pos())) {
        QMenu menu(this);
        const auto point = curvePointAt(event->pos());
        const QAction* remove = point ? menu.addAction("Remove This Point") : nullptr;
        QAction* clear = menu.addAction("Clear the Curve");
        clear->setEnabled(!arranger_.recipe().piece.curve.empty());
        const QAction* chosen = menu.exec(event->globalPos());
        if (chosen == clear) {
            arranger_.setCurve({});
        } else if (point && chosen == remove && *point < arranger_.recipe().piece.curve.size()) {
            removeCurvePoint(*point);
        }
    } else {
        selectAt(event->pos());
        emit menuWanted(event->globalPos(), secondsAt(event->pos(), true));
    }
}

void PieceView::wheelEvent(QWheelEvent* event) {
    constexpr double unitsPerNotch = 120;
    const QPointF notches = QPointF(event->angleDelta()) / unitsPerNotch;
    if (event->position().x() < pieceLayout().lanes.left()) {
        verticalScrollBar()->setValue(verticalScrollBar()->value() -
                                      qRound(3 * notches.y() * pieceLayout().laneHeight));
    } else if (event->modifiers().testFlag(Qt::ShiftModifier) || std::abs(notches.x()) > std::abs(notches.y())) {
        const double shift = -(notches.x() + notches.y()) * visible_.length() / 8;
        showSeconds({visible_.low + shift, visible_.high + shift});
    } else {
        zoomAround(pieceLayout().secondsAt(event->position().x()), std::pow(0.75, notches.y()));
    }
    event->accept();
}

QString PieceView::tooltipAt(QPoint pixel) const {
    const PieceLayout layout = pieceLayout();
    if (const SharedGrain grain = grainAt(pixel)) {
        return nameOfSound(*arranger_.kept(), grain->grain.sound) + "\n" + originText(grain->grain);
    }
    const Index lane = layout.laneAt(pixel.y());
    if (pixel.x() < layout.lanes.left() && layout.lanes.contains(layout.lanes.left(), pixel.y()) &&
        lane < lanes_.all().size()) {
        return toQt(lanes_.all()[lane].sound.name());
    }
    return layout.curve.contains(pixel) ? toQt(drawnParameter().help) + "\nDouble-click a point to remove it." : "";
}

bool PieceView::viewportEvent(QEvent* event) {
    if (event->type() != QEvent::ToolTip || !arranger_.kept()) {
        return QAbstractScrollArea::viewportEvent(event);
    }
    const auto& help = *static_cast<QHelpEvent*>(event);
    const QString text = tooltipAt(help.pos());
    QToolTip::showText(help.globalPos(), text.isEmpty() ? text : asTooltip(text), this);
    return true;
}

void PieceView::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(event->mimeData()->hasFormat(soundMimeType));
}

void PieceView::dragMoveEvent(QDragMoveEvent* event) {
    dropSeconds_ = secondsAt(event->position().toPoint(), true);
    viewport()->update();
}

void PieceView::dragLeaveEvent(QDragLeaveEvent* /*event*/) {
    dropSeconds_.reset();
    viewport()->update();
}

void PieceView::dropEvent(QDropEvent* event) {
    dragLeaveEvent(nullptr);
    setFocus();
    emit soundDropped(secondsAt(event->position().toPoint(), true));
}

} // namespace tessera::ui
