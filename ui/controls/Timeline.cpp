#include "ui/controls/Timeline.h"

#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/controls/Widgets.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

namespace tessera::ui {
namespace {

constexpr double marginPixels = 4;

} // namespace

Timeline::Timeline() {
    named(this, "Timeline");
    setOrientation(Qt::Horizontal);
    setFocusPolicy(Qt::TabFocus);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setMinimumWidth(60);
}

void Timeline::setRun(SharedRun run) {
    run_ = std::move(run);
    setRange(0, run_ ? static_cast<int>(run_->lastPosition()) : 0);
    update();
}

QSize Timeline::sizeHint() const {
    return {300, 2 * fontInfo().pixelSize()};
}

double Timeline::leftOf(Index position) const {
    return marginPixels + (width() - 2 * marginPixels) * static_cast<double>(position) / (maximum() + 1);
}

int Timeline::positionAt(double x) const {
    return std::clamp(static_cast<int>((x - marginPixels) / (width() - 2 * marginPixels) * (maximum() + 1)), 0,
                      maximum());
}

void Timeline::paintEvent(QPaintEvent* /*event*/) {
    if (!run_) {
        return;
    }
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const PlotStyle style = plotStyleOf(*this);
    const Steps& steps = run_->steps();
    const auto current = static_cast<Index>(value());
    const auto drawTile = [&](Range positions, QColor colour, double gap) {
        colour.setAlphaF(positions.begin <= current ? 0.95F : 0.25F);
        painter.fillRect(QRectF(QPointF(leftOf(positions.begin), 0.3 * height()),
                                QPointF(leftOf(positions.end) - gap, 0.7 * height())),
                         colour);
    };
    if (leftOf(1) - leftOf(0) >= 2.5) {
        for (Index position = 0; position < steps.size(); ++position) {
            drawTile({position, position + 1}, style.colour(steps[position].caption.colour),
                     endsIteration(steps, position) ? 1.5 : 0);
        }
    } else {
        drawTile({0, current + 1}, style.colour(0), 0);
        drawTile({current + 1, steps.size()}, style.colour(0), 0);
    }
    for (Index position = 1; position < steps.size(); ++position) {
        if (steps[position].stage != steps[position - 1].stage) {
            painter.fillRect(QRectF(leftOf(position) - 1.5, 2, 1.5, height() - 4), style.faintInk());
        }
    }
    painter.setPen(QPen(palette().window(), 1.5));
    painter.setBrush(hasFocus() ? palette().highlight() : palette().text());
    painter.drawRoundedRect(QRectF((leftOf(current) + leftOf(current + 1)) / 2 - 3.5, 1, 7, height() - 2), 3, 3);
}

void Timeline::mousePressEvent(QMouseEvent* event) {
    setValue(positionAt(event->position().x()));
}

void Timeline::mouseMoveEvent(QMouseEvent* event) {
    setValue(positionAt(event->position().x()));
}

bool Timeline::event(QEvent* event) {
    if (event->type() == QEvent::ToolTip && run_) {
        const auto* help = static_cast<QHelpEvent*>(event);
        const auto position = static_cast<Index>(positionAt(help->x()));
        QToolTip::showText(help->globalPos(), asTooltip(toQt(describePosition(run_->steps(), position) + "\n" +
                                                             run_->steps()[position].caption.title)));
        return true;
    }
    return QAbstractSlider::event(event);
}

} // namespace tessera::ui
