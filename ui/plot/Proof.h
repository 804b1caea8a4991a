#pragma once

#include "ui/plot/Figure.h"
#include "ui/plot/Lettering.h"

namespace tessera::ui {

constexpr double cmPerInch = 2.54;

/// A figure that has been fitted to its page, as a printer's proof is.
struct Proof {
    /// With its height, its type and its rows settled.
    Figure figure;
    /// It is laid out in units that grow with its type, so that lines do too.
    double unitsPerInch = 0;
    /// In those units.
    QSize panelsSize;
    std::vector<Text> caption;
    /// A sentence for each thing that does not fit. Text is then left out, and never shortened or written over.
    std::vector<std::string> misfits;
};

/// Chooses what `figure` leaves open: the largest usual type, and the rows, with which all fits and the plots have
/// room.
Proof proofOf(const Figure& figure);

} // namespace tessera::ui
