#pragma once

#include "ui/controls/MathBox.h"

class QPainter;

namespace tessera::ui {

/// A formula, set from the part of TeX that docs/lessons.md lists. Symbols may also be written as Unicode, and
/// \cases{a & b \\ c & d} is short for that environment. A command that it does not know is shown as it was typed, and
/// so is the start of a formula that is absurdly long. No text makes it fail.
class Equation {
public:
    /// Within a line of text, limits go beside their sign and fractions are small.
    enum class Setting { Displayed, InLine };

    Equation() = default;
    Equation(const QString& source, int fontPixels, Setting setting = Setting::Displayed);

    [[nodiscard]] QSizeF size() const { return {box_.width, box_.ascent + box_.descent}; }
    void draw(QPainter& painter, QPointF topLeft) const;

    using Glyphs = MathBox::Glyphs;
    [[nodiscard]] const MathBox& box() const { return box_; }

private:
    MathBox box_;
};

} // namespace tessera::ui
