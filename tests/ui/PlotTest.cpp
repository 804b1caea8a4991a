#include "tests/support/Printing.h"
#include "tests/support/Signals.h"
#include "ui/controls/Equation.h"
#include "ui/plot/HeatMapImage.h"
#include "ui/plot/PanelGrid.h"
#include "ui/plot/Ticks.h"

namespace tessera::test {
namespace {

const ui::PlotStyle whiteOnBlack{.dark = true, .map = ui::ColourMap::Grey};

HeatMap mapOf(Matrix values, Grid rows = {}) {
    Context context;
    return {share(Raster(share(std::move(values)), context)), rows};
}

QStringList labelsOf(const std::vector<ui::Tick>& ticks) {
    QStringList labels;
    std::ranges::transform(ticks, std::back_inserter(labels), &ui::Tick::label);
    return labels;
}

} // namespace

TEST(HeatMap, LoneCellsAreVisibleInTheirPlaceAtEveryZoom) {
    Matrix values(4001, 1500);
    const std::vector<Cell> cells{{0, 0}, {1003, 377}, {1999, 750}, {2047, 801}, {4000, 1499}};
    for (const Cell& cell : cells) {
        values(cell.row, cell.column) = 1;
    }
    const HeatMap map = mapOf(values);
    for (const Interval rows :
         {Interval{-0.5, 4000.5}, Interval{900, 3900}, Interval{1000, 2100}, Interval{1990, 2050}}) {
        const ui::Projection projection{{0, 0, 200, 150}, {{-0.5, 1499.5}}, {rows}};
        const QImage image = ui::heatMapImage(map, projection.x, projection.y, {200, 150}, whiteOnBlack);
        for (const Cell& cell : cells) {
            const QPointF pixel = projection.pixelOf(static_cast<double>(cell.column), static_cast<double>(cell.row));
            const QImage around = image.copy(static_cast<int>(pixel.x()), static_cast<int>(pixel.y()) - 1, 1, 3);
            const int brightest =
                std::max({qGray(around.pixel(0, 0)), qGray(around.pixel(0, 1)), qGray(around.pixel(0, 2))});
            EXPECT_TRUE(brightest > 230 || !projection.area.contains(pixel)) << cell.row << " in " << rows.low;
        }
        EXPECT_LT(qGray(image.pixel(150, 140)), 30);
    }
}

TEST(HeatMap, LogarithmicFrequencyAxisIsTrue) {
    Matrix values(1025, 1);
    values(44, 0) = 1;
    // 440 Hz lies halfway between 44 and 4400.
    const QImage image =
        ui::heatMapImage(mapOf(values, {0, 10}), {{-0.5, 0.5}}, {{44, 4400}, true}, {1, 401}, whiteOnBlack);
    EXPECT_GT(qGray(image.pixel(0, 200)), 230);
    EXPECT_LT(std::max(qGray(image.pixel(0, 196)), qGray(image.pixel(0, 204))), 30);
}

TEST(PlotStyle, EveryMapsLightnessMovesOneWay) {
    for (const ui::ColourMap map : {ui::ColourMap::Ember, ui::ColourMap::Ocean, ui::ColourMap::Grey}) {
        for (const bool dark : {false, true}) {
            std::vector<double> luminances;
            for (int step = 0; step <= 32; ++step) {
                const QColor colour = ui::PlotStyle{dark, map}.shade((dark ? step : 32 - step) / 32.0);
                luminances.push_back(0.21 * std::pow(colour.redF(), 2.2) + 0.72 * std::pow(colour.greenF(), 2.2) +
                                     0.07 * std::pow(colour.blueF(), 2.2));
            }
            EXPECT_TRUE(std::ranges::is_sorted(luminances));
        }
    }
}

TEST(Ticks, AreRoundAndPlacesAreNamed) {
    EXPECT_EQ(labelsOf(ui::ticksFor({}, {-0.3, 0.45}, false, 5)).join(' '), "−0.2 0 0.2 0.4");
    EXPECT_EQ(labelsOf(ui::ticksFor({}, {40, 11025}, true, 3)).join(' '), "100 1k 10k");
    EXPECT_EQ(labelsOf(ui::ticksFor({.scale = Scale::Counting}, {0.9, 3.1}, false, 20)).join(' '), "1 2 3");
    EXPECT_EQ(ui::describePlace({.unit = "Hz"}, 440), "440 Hz (A4)");
}

TEST(Ticks, AreTheSameInPanelsThatDifferByARoundedPixel) {
    const Axis time{"Time", "s", {0, 20}};
    ui::PanelGrid grid(nullptr);
    grid.setStyledView({View{{.id = "left", .area = {0, 0, 0.5, 1}, .x = time, .y = {"A", "", {0, 1}}},
                             {.id = "right", .area = {0.5, 0, 0.5, 1}, .x = time, .y = {"B", "", {0, 1}}}}});
    std::set<qsizetype> tickCounts;
    for (int width = 250; width < 700; ++width) {
        grid.setViewport({0, 0, width, 200});
        grid.replot();
        const auto ticksOf = [&grid](int panel) { return grid.axisRect(panel)->axis(QCPAxis::atBottom)->tickVector(); };
        ASSERT_EQ(ticksOf(0), ticksOf(1)) << width;
        tickCounts.insert(ticksOf(0).size());
    }
    EXPECT_GT(tickCounts.size(), 1);
}

TEST(Equation, SetsScriptsAndFractionsInTheirPlaces) {
    const ui::Equation equation(R"(a_{b}\frac{c}{d})", 20);
    const auto& glyphs = equation.box().glyphs;
    ASSERT_EQ(glyphs.size(), 4);
    EXPECT_TRUE(glyphs[0].font.italic());
    EXPECT_GT(glyphs[1].baseline.y(), glyphs[0].baseline.y());
    EXPECT_LT(glyphs[1].font.pixelSize(), glyphs[0].font.pixelSize());
    const double bar = equation.box().bars.at(0).y1();
    EXPECT_LT(glyphs[2].baseline.y(), bar);
    EXPECT_GT(glyphs[3].baseline.y(), bar);
}

} // namespace tessera::test
