#include "ui/controls/CaptionBar.h"

#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/controls/Equation.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QPainter>

namespace tessera::ui {

CaptionBar::CaptionBar(Engine& engine) {
    named(this, "Step caption");
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(&engine, &Engine::responseChanged, this, [this, &engine] {
        const Response* response = engine.response();
        caption_ = response == nullptr ? Caption() : response->steps()[response->position].caption;
        setAccessibleDescription(toQt(caption_.title + ". " + caption_.sentence));
        setToolTip(asTooltip(toQt(caption_.sentence)));
        update();
    });
}

QSize CaptionBar::sizeHint() const {
    // The height goes by the width alone, so that the plots keep theirs from step to step.
    const int em = fontInfo().pixelSize();
    return {400, width() < 48 * em ? 6 * em : em * 9 / 2};
}

void CaptionBar::resizeEvent(QResizeEvent* /*event*/) {
    updateGeometry();
}

void CaptionBar::paintEvent(QPaintEvent* /*event*/) {
    if (caption_.title.empty()) {
        return;
    }
    QPainter painter(this);
    const PlotStyle style = plotStyleOf(*this);
    const int em = fontInfo().pixelSize();
    QRect room = rect().adjusted(em * 3 / 4, em / 3, -em, -em / 4);
    painter.fillRect(QRect(room.topLeft(), QSize(3, room.height())), style.colour(caption_.colour));
    room.setLeft(room.left() + em);

    Equation equation(toQt(caption_.equation), em + 4);
    for (int pixels = em + 3;
         pixels > 9 && (equation.size().width() > 0.52 * room.width() || equation.size().height() > height());
         --pixels) {
        equation = Equation(toQt(caption_.equation), pixels);
    }
    painter.setPen(style.ink());
    equation.draw(painter, QPointF(room.left(), (height() - equation.size().height()) / 2));
    // The sentence keeps its place from step to step where it can.
    room.setLeft(room.left() + (caption_.equation.empty()
                                    ? 0
                                    : std::max(qRound(equation.size().width()) + 2 * em, room.width() * 2 / 5)));

    QFont bold = font();
    bold.setWeight(QFont::DemiBold);
    painter.setFont(bold);
    painter.drawText(room, Qt::AlignTop, toQt(caption_.title));
    room.setTop(room.top() + fontMetrics().height());
    QFont plain = font();
    while (plain.pixelSize() > 9 &&
           QFontMetrics(plain).boundingRect(room, Qt::TextWordWrap, toQt(caption_.sentence)).height() > room.height()) {
        plain.setPixelSize(plain.pixelSize() - 1);
    }
    painter.setFont(plain);
    painter.setPen(style.faintInk());
    painter.drawText(room, Qt::TextWordWrap, toQt(caption_.sentence));
}

} // namespace tessera::ui
