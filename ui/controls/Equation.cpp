#include "ui/controls/Equation.h"

#include <QPainter>
#include <QPainterPath>

namespace tessera::ui {
namespace {

using Box = Equation::Box;

constexpr double scriptScale = 0.72;
/// The height of a fraction's bar above the baseline, in ems.
constexpr double axisEms = 0.26;

Box glyphs(const QString& text, double em, bool italic = false, double paddingEms = 0) {
    QFont font(QStringList{"STIX", "STIXGeneral", "serif"});
    font.setStyleHint(QFont::Serif);
    font.setPixelSize(qRound(em));
    font.setItalic(italic);
    return {QFontMetricsF(font).horizontalAdvance(text) + 2 * paddingEms * em,
            0.72 * em,
            0.22 * em,
            {{{paddingEms * em, 0}, text, font}}};
}

/// Places `part` centred in a column of `width`.
void placeCentred(Box& whole, const Box& part, double width, double baseline) {
    whole.place(part, {(width - part.width) / 2, baseline});
}

class Parser {
public:
    Parser(QStringView source, double em) : rest_(source), fullEm_(em) {}

    /// Up to the end of the group or the cell.
    Box row(double em) {
        Box result;
        while (!rest_.empty() && rest_.front() != '}' && rest_.front() != '&' && !rest_.startsWith(u"\\\\")) {
            if (!take(u" ")) {
                result.append(take(u"\\sum") ? sum(em) : withScripts(atom(em), em));
            }
        }
        return result;
    }

private:
    bool take(QStringView token) {
        const bool there = rest_.startsWith(token);
        rest_ = rest_.mid(there ? token.size() : 0);
        return there;
    }

    Box atom(double em) {
        if (take(u"{")) {
            Box group = row(em);
            take(u"}");
            return group;
        }
        if (take(u"\\frac")) {
            return fraction(em);
        }
        if (take(u"\\cases{")) {
            return cases(em);
        }
        if (take(u"\\text{")) {
            const QStringView words = rest_.left(rest_.indexOf('}'));
            rest_ = rest_.mid(words.size() + 1);
            return glyphs(words.toString(), em);
        }
        const QString letter = rest_.left(1).toString();
        rest_ = rest_.mid(1);
        const bool spaced = em >= 0.9 * fullEm_ && QStringLiteral("=≈∝←∈+−×·⊙<>≤≥").contains(letter);
        const bool variable = !letter.isEmpty() && letter.front().isLetter() &&
                              (letter.front().unicode() < 128 || letter.front().isLower());
        return glyphs(letter == "," && em >= 0.9 * fullEm_ ? ", " : letter, em, variable, spaced ? 0.24 : 0.015);
    }

    Box withScripts(Box base, double em) {
        const double left = base.width;
        for (bool lower = rest_.startsWith('_'); take(u"_") || take(u"^"); lower = rest_.startsWith('_')) {
            base.place(atom(scriptScale * em), {left, (lower ? 0.2 : -0.42) * em});
        }
        return base;
    }

    Box fraction(double em) {
        const Box above = atom(0.92 * em);
        const Box below = atom(0.92 * em);
        Box result{std::max(above.width, below.width) + 0.6 * em};
        placeCentred(result, above, result.width, -(axisEms + 0.1) * em - above.descent);
        placeCentred(result, below, result.width, -(axisEms - 0.14) * em + below.ascent);
        result.bars.emplace_back(0.2 * em, -axisEms * em, result.width - 0.1 * em, -axisEms * em);
        return result;
    }

    Box sum(double em) {
        const Box sign = glyphs("∑", 1.25 * em);
        const Box below = take(u"_") ? atom(scriptScale * em) : Box();
        const Box above = take(u"^") ? atom(scriptScale * em) : Box();
        Box result{std::max({sign.width, below.width, above.width}) + 0.3 * em};
        placeCentred(result, sign, result.width, 0.06 * em);
        placeCentred(result, below, result.width, 0.42 * em + below.ascent);
        placeCentred(result, above, result.width, -0.88 * em - above.descent);
        return result;
    }

    Box cases(double em) {
        std::vector<std::pair<Box, Box>> lines;
        double valueWidth = 0;
        do {
            const Box value = row(em);
            lines.emplace_back(value, take(u"&") ? row(em) : Box());
            valueWidth = std::max(valueWidth, value.width);
        } while (take(u"\\\\"));
        take(u"}");
        const double leading = 1.3 * em;
        const double height = leading * static_cast<double>(lines.size());
        Box result{.braces = {{0, -axisEms * em - height / 2 + 0.1 * em, 0.5 * em, height - 0.1 * em}}};
        double baseline = -(height - leading) / 2;
        for (const auto& [value, condition] : lines) {
            result.place(value, {0.7 * em, baseline});
            result.place(condition, {1.5 * em + valueWidth, baseline});
            baseline += leading;
        }
        return result;
    }

    QStringView rest_;
    double fullEm_;
};

QPainterPath bracePath(const QRectF& box) {
    QPainterPath path;
    const QPointF tip(box.left(), box.center().y());
    for (const double end : {box.top(), box.bottom()}) {
        path.moveTo(box.right(), end);
        path.cubicTo({box.left(), end}, {box.right(), tip.y()}, tip);
    }
    return path;
}

} // namespace

void Equation::Box::place(const Box& part, QPointF origin) {
    for (const Glyphs& run : part.glyphs) {
        glyphs.push_back({run.baseline + origin, run.text, run.font});
    }
    for (const QLineF& bar : part.bars) {
        bars.push_back(bar.translated(origin));
    }
    for (const QRectF& brace : part.braces) {
        braces.push_back(brace.translated(origin));
    }
    width = std::max(width, origin.x() + part.width);
    ascent = std::max(ascent, part.ascent - origin.y());
    descent = std::max(descent, part.descent + origin.y());
}

Equation::Equation(const QString& source, int fontPixels) : box_(Parser(source, fontPixels).row(fontPixels)) {}

void Equation::draw(QPainter& painter, QPointF topLeft) const {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(topLeft + QPointF(0, box_.ascent));
    for (const Glyphs& run : box_.glyphs) {
        painter.setFont(run.font);
        painter.drawText(run.baseline, run.text);
    }
    for (const QLineF& bar : box_.bars) {
        painter.drawLine(bar);
    }
    for (const QRectF& brace : box_.braces) {
        painter.strokePath(bracePath(brace), painter.pen());
    }
    painter.restore();
}

} // namespace tessera::ui
