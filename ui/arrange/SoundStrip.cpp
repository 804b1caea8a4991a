#include "ui/arrange/SoundStrip.h"

#include "ui/Theme.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

SoundStrip::SoundStrip() {
    named(this, "Waveform of the sound");
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    setCursor(Qt::IBeamCursor);
    setToolTip("Drag to select a stretch. Bans are hatched in red, and favours are green.");
}

void SoundStrip::showSound(double seconds, std::vector<float> peaks) {
    seconds_ = seconds;
    peaks_ = std::move(peaks);
    selection_.reset();
    update();
}

void SoundStrip::showEdit(const Edit& edit) {
    edit_ = edit;
    update();
}

void SoundStrip::paintEvent(QPaintEvent* /*event*/) {
    const PlotStyle style = plotStyleOf(*this);
    QPainter painter(this);
    painter.fillRect(rect(), style.paper());
    const auto shade = [&](Interval stretch, const QBrush& brush) {
        const QRectF box(stretch.low / seconds_ * width(), 0, std::max(stretch.length() / seconds_ * width(), 2.0),
                         height());
        painter.fillRect(box.intersected(rect()), brush);
    };
    for (const Interval& stretch : edit_.favoured) {
        shade(stretch, QColor(0, 158, 115, 110));
    }
    if (selection_) {
        shade(*selection_, palette().alternateBase());
    }
    const auto count = std::ssize(peaks_);
    const double scale = count == 0 ? 0 : (height() - 6.0) / std::max(std::ranges::max(peaks_), 1e-6F);
    for (int x = 0; x < width() && count > 0; ++x) {
        const auto first = x * count / width();
        const auto end = std::max((x + 1) * count / width(), first + 1);
        const double tall = std::max(1.0, scale * *std::max_element(peaks_.begin() + first, peaks_.begin() + end));
        painter.fillRect(QRectF(x, (height() - tall) / 2, 1, tall), style.faintInk());
    }
    for (const Interval& stretch : edit_.banned) {
        shade(stretch, QColor(213, 60, 30, 70));
        shade(stretch, QBrush(QColor(213, 60, 30), Qt::BDiagPattern));
    }
    qDrawPlainRect(&painter, rect(), palette().mid().color());
}

void SoundStrip::mousePressEvent(QMouseEvent* event) {
    pressedX_ = event->position().x();
    mouseMoveEvent(event);
}

void SoundStrip::mouseMoveEvent(QMouseEvent* event) {
    const double from = std::clamp(pressedX_ / width(), 0.0, 1.0);
    const double to = std::clamp(event->position().x() / width(), 0.0, 1.0);
    selection_.reset();
    if (constexpr double leastPixels = 3; std::abs(to - from) * width() >= leastPixels) {
        selection_ = {std::min(from, to) * seconds_, std::max(from, to) * seconds_};
    }
    update();
}

void SoundStrip::mouseReleaseEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
    emit selected();
}

} // namespace tessera::ui
