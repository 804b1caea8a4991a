#include "ui/controls/MathBox.h"

#include <QFontMetricsF>
#include <QTransform>
#include <algorithm>

namespace tessera::ui {
namespace {

/// The height of a fraction's bar above the baseline, in ems.
constexpr double axisEms = 0.26;

/// Places `part` centred in a column of `width`.
void placeCentred(MathBox& whole, const MathBox& part, double width, double baseline) {
    whole.place(part, {(width - part.width) / 2, baseline});
}

/// An opening bracket that fills `box`. It is empty for a sign that does not stretch.
QPainterPath bracketPath(QChar sign, const QRectF& box) {
    QPainterPath path;
    const QPointF tip(box.left(), box.center().y());
    for (const double end : {box.top(), box.bottom()}) {
        if (sign == '{' || sign == '}') {
            path.moveTo(box.right(), end);
            path.cubicTo({box.left(), end}, {box.right(), tip.y()}, tip);
        } else if (sign == '(' || sign == ')') {
            path.moveTo(box.right(), end);
            path.quadTo({box.left(), (3 * end + tip.y()) / 4}, tip);
        } else if (sign == '[' || sign == ']') {
            path.addPolygon(QPolygonF{{box.right(), end}, {box.left(), end}, tip});
        } else if (sign == '|' || sign == u'‖') {
            const double apart = sign == '|' ? 0 : box.width() / 4;
            for (const double x : {box.center().x() - apart, box.center().x() + apart}) {
                path.addPolygon(QPolygonF{{x, end}, {x, tip.y()}});
            }
        }
    }
    return path;
}

MathBox bracketAround(const MathBox& content, QChar sign, bool closes, double em) {
    if (sign.isNull()) {
        return {};
    }
    MathBox bracket{0.55 * em, content.ascent + 0.05 * em, content.descent + 0.05 * em};
    const QPainterPath path =
        bracketPath(sign, {0.12 * em, -bracket.ascent, 0.33 * em, bracket.ascent + bracket.descent});
    bracket.strokes = {closes ? QTransform(-1, 0, 0, 1, bracket.width, 0).map(path) : path};
    return path.isEmpty() ? mathGlyphs(sign, em) : bracket;
}

/// The share of a column's spare room that lies to the left of its cells.
double indentShareOf(MathColumns columns, std::size_t column) {
    if (columns == MathColumns::Centred) {
        return 0.5;
    }
    return columns == MathColumns::Meeting && column % 2 == 0 ? 1 : 0;
}

} // namespace

void MathBox::place(const MathBox& part, QPointF origin) {
    for (const Glyphs& run : part.glyphs) {
        glyphs.push_back({run.baseline + origin, run.text, run.font});
    }
    for (const QLineF& bar : part.bars) {
        bars.push_back(bar.translated(origin));
    }
    for (const QPainterPath& stroke : part.strokes) {
        strokes.push_back(stroke.translated(origin));
    }
    width = std::max(width, origin.x() + part.width);
    ascent = std::max(ascent, part.ascent - origin.y());
    descent = std::max(descent, part.descent + origin.y());
}

MathBox mathGlyphs(const QString& text, double em, MathFace face, double paddingEms) {
    QFont font(QStringList{"STIXGeneral", "STIX", "serif"});
    font.setStyleHint(QFont::Serif);
    font.setPixelSize(std::max(qRound(em), 1));
    font.setItalic(face.italic);
    font.setBold(face.bold);
    return {QFontMetricsF(font).horizontalAdvance(text) + 2 * paddingEms * em,
            0.72 * em,
            0.22 * em,
            {{{paddingEms * em, 0}, text, font}}};
}

MathBox mathFraction(const MathBox& above, const MathBox& below, double em) {
    MathBox result{std::max(above.width, below.width) + 0.6 * em};
    placeCentred(result, above, result.width, -(axisEms + 0.1) * em - above.descent);
    placeCentred(result, below, result.width, -(axisEms - 0.14) * em + below.ascent);
    result.bars.emplace_back(0.2 * em, -axisEms * em, result.width - 0.1 * em, -axisEms * em);
    return result;
}

MathBox mathRoot(const MathBox& content, double em) {
    MathBox result{.ascent = content.ascent + 0.15 * em};
    result.place(content, {0.65 * em, 0});
    result.width += 0.1 * em;
    const double top = -content.ascent - 0.1 * em;
    result.strokes.emplace_back().addPolygon(QPolygonF{{0.05 * em, content.descent - 0.4 * em},
                                                       {0.15 * em, content.descent - 0.46 * em},
                                                       {0.33 * em, content.descent},
                                                       {0.58 * em, top},
                                                       {result.width, top}});
    return result;
}

MathBox mathLimits(const MathBox& sign, const MathBox& below, const MathBox& above, double em) {
    MathBox result{std::max({sign.width, below.width, above.width}) + 0.3 * em};
    placeCentred(result, sign, result.width, 0);
    placeCentred(result, below, result.width, sign.descent + 0.08 * em + below.ascent);
    placeCentred(result, above, result.width, -sign.ascent - 0.04 * em - above.descent);
    return result;
}

MathBox mathAccented(const MathBox& content, MathAccent accent, double em) {
    MathBox result = content;
    result.ascent += 0.24 * em;
    // It leans with the italics under it.
    const QRectF box(0.15 * content.width + 0.08 * em, -content.ascent - 0.2 * em, 0.7 * content.width, 0.14 * em);
    QPainterPath& path = result.strokes.emplace_back();
    if (accent == MathAccent::Hat) {
        path.addPolygon(QPolygonF{box.bottomLeft(), {box.center().x(), box.top()}, box.bottomRight()});
    } else if (accent == MathAccent::Tilde) {
        path.moveTo(box.bottomLeft());
        path.cubicTo({box.center().x(), box.top() - box.height()}, {box.center().x(), box.bottom() + box.height()},
                     box.topRight());
    } else {
        const QPointF tip(box.right(), box.center().y());
        path.addPolygon(QPolygonF{{box.left(), tip.y()}, tip});
        if (accent == MathAccent::Arrow) {
            path.addPolygon(
                QPolygonF{{tip.x() - box.height(), box.top()}, tip, {tip.x() - box.height(), box.bottom()}});
        }
    }
    return result;
}

MathBox mathFenced(QChar opening, const MathBox& content, QChar closing, double em) {
    MathBox result = bracketAround(content, opening, false, em);
    result.append(content);
    result.append(bracketAround(content, closing, true, em));
    return result;
}

MathBox mathTable(const std::vector<std::vector<MathBox>>& rows, MathColumns columns, double em) {
    std::vector<double> widths;
    for (const std::vector<MathBox>& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths[column] = std::max(widths[column], row[column].width);
        }
    }
    const double gap = columns == MathColumns::Meeting ? 0 : 0.8 * em;
    MathBox stack;
    for (const std::vector<MathBox>& row : rows) {
        MathBox line{.ascent = 0.72 * em, .descent = 0.22 * em};
        double left = 0.1 * em;
        for (std::size_t column = 0; column < row.size(); ++column) {
            line.place(row[column], {left + indentShareOf(columns, column) * (widths[column] - row[column].width), 0});
            left += widths[column] + gap;
        }
        stack.place(line, {0, stack.descent + (&row == &rows.front() ? 0 : 0.3 * em) + line.ascent});
    }
    // Its middle goes where a fraction has its bar.
    MathBox result{stack.width + 0.1 * em};
    result.place(stack, {0, -axisEms * em - stack.descent / 2});
    return result;
}

} // namespace tessera::ui
