#pragma once

#include "core/recipe/Recipe.h"
#include "core/run/Step.h"
#include "core/view/Panel.h"

namespace tessera {

/// A drag over a panel, in the units of its axes.
struct Gesture {
    struct Point {
        double x = 0;
        double y = 0;
    };

    bool erases = false;
    Point from;
    Point to;
};

/// What the brush and the eraser do on one panel.
class Canvas {
public:
    /// What a gesture would paint.
    std::function<std::vector<Mark>(const Gesture&)> outlineOf;
    std::function<void(const Gesture&, Recipe&)> paint;
    /// The step that will make a new stroke.
    Bookmark step;
    /// Whether a click paints the cell under it. Otherwise it picks that cell, as it does with no tool in hand.
    bool paintsAtClick = false;
};

/// Without strokes, and without edits of W and H.
Recipe withoutPaint(Recipe recipe);

/// Strokes and edits are made for the times and cells of one input, that of the method's first `role`. This tells
/// whether `before` has any, and `after` has another input in its place.
bool outdatesPaint(const Recipe& before, const Recipe& after, const std::string& role);

} // namespace tessera
