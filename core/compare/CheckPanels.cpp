#include "core/compare/CheckPanels.h"

#include "core/base/Matrix.h"
#include "core/run/TracePanels.h"
#include "core/view/Layouts.h"

namespace tessera::compare {
namespace {

constexpr std::array bothFactors{Factor::Templates, Factor::Activations};

/// Before a factor's first file, that one is shown. Null when the factor has none.
const Verdict* latestOf(Factor factor, const std::vector<Verdict>& verdicts, Index position) {
    const Verdict* latest = nullptr;
    for (const Verdict& verdict : verdicts) {
        if (verdict.answer.factor == factor && (latest == nullptr || verdict.answer.step <= position)) {
            latest = &verdict;
        }
    }
    return latest;
}

Axis numberedAxis(const std::string& label, Index count, const std::string& link) {
    return {label, "", {0.5, static_cast<double>(count) + 0.5}, Scale::Counting, link};
}

View rowOfPanels(const Verdict& verdict, const Snapshot& snapshot, const CheckLook& look, Interval heights) {
    constexpr Index mostNumberedCells = 150;
    const std::string letter = letterOf(verdict.answer.factor);
    const Matrix& expected = *verdict.expected;
    Panel panel{.area = {0, heights.low, 1.0 / 3, heights.length()},
                .x = numberedAxis("Column", expected.n_cols, "columns of " + letter),
                .y = numberedAxis("Row", expected.n_rows, "rows of " + letter),
                .map = HeatMap{.rows = {1, 1},
                               .columns = {1, 1},
                               .reference = expected.max() + 1e-30,
                               .scale = look.ofSound ? MapScale::Decibels : MapScale::Linear,
                               .numbered = expected.n_elem <= mostNumberedCells}};
    panel.y.descending = !look.ofSound;
    View row(3, panel);
    row[1].area.left = 1.0 / 3;
    row[2].area.left = 2.0 / 3;

    const Index iteration = snapshot.run().steps()[verdict.answer.position].iteration;
    row[0].id = lowerCase(letter) + "-expected";
    row[0].title = "Tessera's " + letter;
    row[0].subject = verdict.answer.position == 0 ? "at the start" : join("in iteration ", iteration);
    row[0].map->raster = share(Raster(verdict.expected, snapshot.context()));

    row[1].id = lowerCase(letter) + "-given";
    row[1].title = "Your " + letter;
    row[1].subject = verdict.answer.file.filename().string();
    for (const std::string& allowance : verdict.allowances) {
        row[1].subject += ", " + allowance;
    }
    row[1].map->raster = share(Raster(verdict.given, snapshot.context()));
    if (!verdict.fault.empty()) {
        row[1].subject += ", which cannot be used";
        row[1].map->drawn = false;
        row.pop_back();
        return row;
    }

    row[2].id = lowerCase(letter) + "-difference";
    row[2].title = "Difference in %";
    row[2].subject = verdict.departs() ? formatCount(static_cast<double>(verdict.cellsOff), "cell") + " off" : "agrees";
    // Rounding errors would fill small cells with digits that say nothing.
    Matrix errors = *verdict.errorsPercent;
    errors.clean(static_cast<float>(look.tolerancePercent / 100));
    row[2].map->raster = signedRaster(errors, snapshot.context());
    row[2].map->scale = MapScale::Signed;
    row[2].map->reference = std::max(verdict.worstPercent(), look.tolerancePercent);
    for (Index side = 0; side < row.size() && verdict.departs(); ++side) {
        const Grid cells{1, 1};
        row[side].marks.push_back({cells.extentOf({verdict.worst.column, verdict.worst.column + 1}),
                                   cells.extentOf({verdict.worst.row, verdict.worst.row + 1})});
    }
    return row;
}

Panel worstCellsPanel(const std::vector<Verdict>& verdicts, const Snapshot& snapshot, const CheckLook& look,
                      Area area) {
    const Steps& steps = snapshot.run().steps();
    Panel panel = iterationsPanel(snapshot.other(steps.size() - 1), area);
    const double now = placeOnAxis(steps, snapshot.position());
    panel.x.range.high = std::max(now, placeOnAxis(steps, verdicts.back().answer.step)) + 0.5;
    panel.id = "errors";
    panel.title = "The worst cell of each file";
    panel.subject = join("the line is the tolerance, ", look.tolerancePercent, "%");
    panel.y.label = "% off";
    panel.curves.push_back({{panel.x.range.low, panel.x.range.high}, {look.tolerancePercent, look.tolerancePercent}});
    for (const Factor factor : bothFactors) {
        Curve dots{.style = Curve::Style::Dots, .colour = static_cast<Index>(factor)};
        for (const Verdict& verdict : verdicts) {
            if (verdict.answer.factor == factor) {
                dots.x.push_back(placeOnAxis(steps, verdict.answer.step));
                dots.y.push_back(std::max(verdict.worstPercent(), look.tolerancePercent / 1000));
            }
        }
        if (!dots.x.empty()) {
            panel.legend.push_back({letterOf(factor), dots.colour});
            panel.curves.push_back(std::move(dots));
        }
    }
    panel.marks.push_back({Interval{now, now}, std::nullopt, Mark::Shape::Line});
    fitRangeToCurves(panel);
    return panel;
}

} // namespace

View checkPanels(const std::vector<Verdict>& verdicts, const Snapshot& snapshot, const CheckLook& look) {
    std::vector<const Verdict*> shown;
    for (const Factor factor : bothFactors) {
        if (const Verdict* latest = latestOf(factor, verdicts, snapshot.position())) {
            shown.push_back(latest);
        }
    }
    const double height = verdicts.size() > shown.size() ? 0.72 : 1;
    View view;
    double top = 0;
    for (const Verdict* verdict : shown) {
        const double bottom = top + height / static_cast<double>(shown.size());
        std::ranges::move(rowOfPanels(*verdict, snapshot, look, {top, bottom}), std::back_inserter(view));
        top = bottom;
    }
    if (height < 1) {
        view.push_back(worstCellsPanel(verdicts, snapshot, look, {0, height, 1, 1 - height}));
    }
    return view;
}

} // namespace tessera::compare
