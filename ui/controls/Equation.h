#pragma once

#include <QFont>
#include <QLineF>
#include <QString>
#include <vector>

class QPainter;

namespace tessera::ui {

/// A formula, set from a small part of TeX: _{} and ^{}, \frac{}{}, \sum_{}^{}, \text{}, and \cases{a & b \\ c & d}.
/// Symbols are written as Unicode. Lower-case and capital Latin letters are variables, and so in italics.
class Equation {
public:
    Equation() = default;
    Equation(const QString& source, int fontPixels);

    [[nodiscard]] QSizeF size() const { return {box_.width, box_.ascent + box_.descent}; }
    void draw(QPainter& painter, QPointF topLeft) const;

    struct Glyphs {
        QPointF baseline;
        QString text;
        QFont font;
    };

    /// Part of a formula, with its origin at the left end of its baseline.
    struct Box {
        double width = 0;
        double ascent = 0;
        double descent = 0;
        std::vector<Glyphs> glyphs;
        std::vector<QLineF> bars;
        std::vector<QRectF> braces;

        void place(const Box& part, QPointF origin);
        void append(const Box& part) { place(part, {width, 0}); }
    };

    [[nodiscard]] const Box& box() const { return box_; }

private:
    Box box_;
};

} // namespace tessera::ui
