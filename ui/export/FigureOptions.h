#pragma once

#include "core/view/Presentation.h"
#include "ui/plot/Figure.h"

namespace tessera::ui {

enum class FigureStyle { Light, Grey, Dark };

/// All that the user chooses about a figure, in the dialog or by flags.
struct FigureOptions {
    /// Its panels may also be the inspector's grids and the spectra.
    Presentation presentation;
    /// The list of a strip, as the user wrote it. Empty for no strip.
    std::string strip;
    /// As in Figure.
    QSizeF sizeCm = Figure().sizeCm;
    std::optional<double> typePoints;
    FigureStyle style = FigureStyle::Light;
    bool captioned = true;

    bool operator==(const FigureOptions&) const = default;
};

/// Gives `chosen` the titles, the switches and the scale of `other` that it has not set itself.
void addMissing(Presentation& chosen, const Presentation& other);

/// A usual place for a figure. The type follows from its width.
struct Page {
    std::string key;
    std::string label;
    QSizeF sizeCm;
};

std::vector<Page> figurePages();

/// What the dialog was last left with. The choice of panels, their titles and the strip are given only to the method
/// that they were made for.
FigureOptions rememberedFigureOptions(const std::string& method);
void rememberFigureOptions(const FigureOptions& options, const std::string& method);

} // namespace tessera::ui
