#pragma once

#include <QFont>
#include <QLineF>
#include <QPainterPath>
#include <QString>
#include <vector>

// The parts that formulas are built of. `em` is the size of type in pixels.
namespace tessera::ui {

/// Part of a formula, with its origin at the left end of its baseline.
struct MathBox {
    struct Glyphs {
        QPointF baseline;
        QString text;
        QFont font;
    };

    double width = 0;
    double ascent = 0;
    double descent = 0;
    std::vector<Glyphs> glyphs;
    std::vector<QLineF> bars;
    /// Brackets, roots and accents, which are drawn to the size of what they hold.
    std::vector<QPainterPath> strokes;

    void place(const MathBox& part, QPointF origin);
    void append(const MathBox& part) { place(part, {width, 0}); }
};

struct MathFace {
    bool italic = false;
    bool bold = false;
};

MathBox mathGlyphs(const QString& text, double em, MathFace face = {}, double paddingEms = 0);
MathBox mathFraction(const MathBox& above, const MathBox& below, double em);
MathBox mathRoot(const MathBox& content, double em);
/// A sign such as ∑, with its limits under and over it.
MathBox mathLimits(const MathBox& sign, const MathBox& below, const MathBox& above, double em);

enum class MathAccent { Hat, Tilde, Bar, Arrow };
MathBox mathAccented(const MathBox& content, MathAccent accent, double em);

/// Between two of ( ) [ ] { } | ‖. Any other sign keeps its usual size, and a null character is left out.
MathBox mathFenced(QChar opening, const MathBox& content, QChar closing, double em);

enum class MathColumns {
    Centred,
    Left,
    /// Right and left by turns, so that the rows meet at their equals signs.
    Meeting,
};
MathBox mathTable(const std::vector<std::vector<MathBox>>& rows, MathColumns columns, double em);

} // namespace tessera::ui
