#pragma once

#include "core/storage/lessons/Lesson.h"
#include "ui/handout/Handout.h"
#include "ui/plot/Figure.h"

// A handout's pictures. Each function stores them among its media.

namespace tessera::ui {

/// Gives a figure's image at so many dots to the inch. Figures are painted on Qt's thread, and a handout may be made on
/// another, so its maker says how to get there.
using FigurePainter = std::function<QImage(const Figure&, double dpi)>;

/// Gives `step` its pictures of `styled`: one of the whole view, and one of each panel.
void illustrate(Handout::Step& step, const StyledView& styled, const FigurePainter& paint, Handout& handout);

/// An equation looks as it does in the window, and needs none of the reader's fonts.
std::string equationToHtml(const std::string& tex, Handout& handout);

/// Some Markdown of `lesson`, with its equations and pictures.
std::string wordsToHtml(const std::string& markdown, const Lesson& lesson, Handout& handout);

} // namespace tessera::ui
