#include "ui/plot/Lettering.h"

#include "ui/plot/Shapes.h"

#include <QPainter>
#include <QTextLayout>

namespace tessera::ui {
namespace {

QStringList linesOf(const QString& words, const QFont& font, double width, QTextOption::WrapMode mode) {
    QTextOption option;
    option.setWrapMode(mode);
    QTextLayout layout(words, font);
    layout.setTextOption(option);
    layout.beginLayout();
    QStringList lines;
    for (QTextLine line = layout.createLine(); line.isValid() && !words.isEmpty(); line = layout.createLine()) {
        line.setLineWidth(std::max(width, 1.0));
        lines << words.mid(line.textStart(), line.textLength()).trimmed();
    }
    layout.endLayout();
    return lines;
}

} // namespace

Typesetter::Typesetter(const PlotStyle& style, Medium medium)
    : style_(style), medium_(medium), plain_(style.font()), bold_(style.font(true)) {}

double Typesetter::widthOf(const QString& words, bool bold) const {
    const std::pair key(words, bold);
    if (!widths_.contains(key)) {
        widths_.insert(key, (bold ? bold_ : plain_).horizontalAdvance(words));
    }
    return widths_.value(key);
}

double Typesetter::widthOf(const Key& key) const {
    return (key.shape == Key::Shape::Line ? 1.8 : 1.05) * em();
}

QStringList Typesetter::wrapped(const QString& words, double width, bool bold) const {
    return linesOf(words, style_.font(bold), width, QTextOption::WordWrap);
}

QStringList Typesetter::wrappedAnywhere(const QString& words, double width) const {
    return linesOf(words, style_.font(), width, QTextOption::WrapAtWordBoundaryOrAnywhere);
}

QString Typesetter::shortened(const QString& words, double width, bool bold) const {
    return widthOf(words, bold) <= width ? words : (bold ? bold_ : plain_).elidedText(words, Qt::ElideMiddle, width);
}

void Typesetter::drawKey(QPainter& painter, const Key& key, QPointF leftMiddle) const {
    const double side = 0.7 * em();
    const QRectF patch(leftMiddle - QPointF(0, side / 2), QSizeF(side, side));
    switch (key.shape) {
    case Key::Shape::Dot:
        drawDot(painter, patch.center(), 0.3 * em(), key.colour, style_);
        break;
    case Key::Shape::Line:
        painter.setPen(style_.linePen(key.colour, 1.7));
        painter.drawLine(leftMiddle, leftMiddle + QPointF(1.5 * em(), 0));
        break;
    case Key::Shape::Patch:
        painter.fillRect(patch, style_.colour(key.colour));
        break;
    case Key::Shape::Outline:
        painter.setPen(style_.linePen(key.colour, 1.3));
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(patch);
        break;
    }
}

void Typesetter::draw(QPainter& painter, const Text& text) const {
    if (text.key) {
        drawKey(painter, *text.key, {text.box.left(), text.box.center().y()});
    }
    painter.setFont(style_.font(text.bold));
    painter.setPen(text.bold ? style_.ink() : style_.faintInk());
    // This centres digits and capitals in the box.
    const double baseline = 0.86 * em();
    if (text.turned) {
        painter.save();
        painter.translate(text.box.left() + baseline, text.box.bottom());
        painter.rotate(-90);
        painter.drawText(QPointF(), text.words);
        painter.restore();
    } else {
        painter.drawText(text.box.topLeft() + QPointF(text.key ? widthOf(*text.key) : 0, baseline), text.words);
    }
}

} // namespace tessera::ui
