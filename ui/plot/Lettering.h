#pragma once

#include "ui/plot/PlotStyle.h"

#include <QFontMetricsF>
#include <QHash>
#include <QRectF>
#include <QStringList>
#include <optional>

class QPainter;

// Measuring and drawing the text around a plot.

namespace tessera::ui {

/// What becomes of text that is too long. A screen shortens it, so that the plots stay in place. Paper makes room.
enum class Medium { Screen, Paper };

/// The sample before a name in a legend, which looks like what it names.
struct Key {
    enum class Shape { Dot, Line, Patch, Outline };

    Shape shape = Shape::Dot;
    Index colour = 0;
};

/// One line in its place.
struct Text {
    QString words;
    /// With its key, and one em from top to bottom of the letters.
    QRectF box;
    bool bold = false;
    /// It reads from the bottom up.
    bool turned = false;
    std::optional<Key> key;
};

class Typesetter {
public:
    Typesetter(const PlotStyle& style, Medium medium);

    [[nodiscard]] bool shortens() const { return medium_ == Medium::Screen; }
    [[nodiscard]] double em() const { return style_.fontPixels; }
    /// From one line to the next.
    [[nodiscard]] double leading() const { return 1.25 * em(); }
    [[nodiscard]] double widthOf(const QString& words, bool bold = false) const;
    /// With the space after it.
    [[nodiscard]] double widthOf(const Key& key) const;

    /// Lines that break between words. One that is a single word may be wider than `width`.
    [[nodiscard]] QStringList wrapped(const QString& words, double width, bool bold = false) const;
    /// Lines that also break within a word that is too long, as a file's name may be.
    [[nodiscard]] QStringList wrappedAnywhere(const QString& words, double width) const;
    /// With an ellipsis for what does not fit.
    [[nodiscard]] QString shortened(const QString& words, double width, bool bold = false) const;

    void draw(QPainter& painter, const Text& text) const;

private:
    void drawKey(QPainter& painter, const Key& key, QPointF leftMiddle) const;

    PlotStyle style_;
    Medium medium_;
    QFontMetricsF plain_;
    QFontMetricsF bold_;
    /// By the words and whether they are bold. A layout measures the same words again in each of its attempts.
    mutable QHash<std::pair<QString, bool>, double> widths_;
};

} // namespace tessera::ui
