#pragma once

#include "app/cli/Call.h"
#include "ui/export/FigureContent.h"

namespace tessera::cli {

struct OutputFlag;

/// The flags that shape a figure or an animation.
std::vector<OutputFlag> figureFlags();

/// What those flags say. What they leave open is the project's.
class FigureFlags {
public:
    /// Throws a UsageError for a wrong value.
    explicit FigureFlags(const Call& call);

    [[nodiscard]] ui::FigureOptions optionsFor(const ViewState& state) const;
    [[nodiscard]] ui::ShotList shotListFor(const ViewState& state) const;

    /// The zoom and the playhead. Throws a UsageError for a panel, an axis or a place that `view` does not have.
    [[nodiscard]] ui::StyledView lookFor(const ViewState& state, const View& view, const Run& run) const;

    /// Throws a UsageError for a title that is for none of the figure's panels.
    void requireTitlesUsed(const View& figure) const;

private:
    void readPresentation(const Call& call);

    ui::FigureOptions options_;
    /// Empty unless they are given, since either word overrides the project.
    std::optional<bool> frameNumbers_;
    std::optional<bool> logarithmicFrequency_;
    Zoom zoom_;
    std::optional<double> playheadSeconds_;
    std::optional<Cell> cell_;
};

} // namespace tessera::cli
