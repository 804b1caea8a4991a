#pragma once

#include "ui/plot/StyledView.h"

#include <QImage>

// Figures for paper. They need a QApplication, with or without a display, and belong on its thread.

namespace tessera::ui {

enum class FigureFormat { Png, Svg, Pdf };

/// By the suffix. Throws a UsageError about `flag` for any other.
FigureFormat figureFormatOf(const std::filesystem::path& path, const std::string& flag);

struct Figure {
    static constexpr double printDpi = 300;
    /// The sizes that may be asked for, on either side.
    static constexpr Interval sidesCm{4, 60};
    static constexpr Interval typeSizesPoints{4, 48};

    /// Of its style, only the colours count.
    StyledView styled;
    /// With a height of 0 it is as high as its panels need.
    QSizeF sizeCm{18, 11};
    /// Plain text, set under the panels. May be empty.
    std::string caption;
    /// Unless it is given, it suits the width, and shrinks as far as the panels need.
    std::optional<double> typePoints;
    /// The panels are a series, which may be broken into other rows where it does not fit.
    bool reflows = false;

    [[nodiscard]] QImage image(double dpi = printDpi) const;
    [[nodiscard]] QByteArray svg() const;
    [[nodiscard]] QByteArray pdf() const;
    [[nodiscard]] QByteArray encodedAs(FigureFormat format) const;
};

/// Safe on any thread.
QByteArray encodePng(const QImage& image);

} // namespace tessera::ui
