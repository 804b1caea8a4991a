#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/storage/project/PresentationJson.h"
#include "tests/support/Printing.h"
#include "tests/support/Signals.h"
#include "ui/plot/Colours.h"
#include "ui/plot/PlotLayout.h"
#include "ui/plot/Proof.h"

#include <set>

namespace tessera::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Axis countingAxis(const std::string& link, Index count) {
    return {link, "", Grid{1, 1}.extentOf({0, count}), Scale::Counting, link};
}

HeatMap mapOfOnes(Index rows, Index columns, Grid grid) {
    Context context;
    return {share(Raster(share(Matrix(rows, columns, arma::fill::ones)), context)), grid, grid};
}

Panel matrixPanel(const std::string& id, Area area, Axis x, Axis y) {
    const HeatMap map = mapOfOnes(static_cast<Index>(y.range.length()), static_cast<Index>(x.range.length()), {1, 1});
    return {.id = id, .title = id, .area = area, .x = std::move(x), .y = std::move(y), .map = map, .squareCells = true};
}

/// Ten seconds across and five up, in frames of a tenth.
Panel timesPanel(const std::string& id, Area area) {
    const Grid frames{0, 0.1};
    return {.id = id,
            .role = Role::Activations,
            .title = "Panel " + id,
            .area = area,
            .x = {.label = "Target time", .unit = "s", .range = {-0.05, 9.95}, .link = "across", .frames = frames},
            .y = {.label = "Source time", .unit = "s", .range = {-0.05, 4.95}, .link = "up", .frames = frames},
            .map = mapOfOnes(50, 100, frames)};
}

View fourPanels() {
    return {timesPanel("w", {0, 0, 0.25, 0.5}), timesPanel("h", {0.25, 0, 0.75, 0.5}),
            timesPanel("v", {0.25, 0.5, 0.75, 0.5}), timesPanel("cost", {0, 0.5, 0.25, 0.5})};
}

View stripOf(const std::vector<int>& iterations) {
    View view;
    for (const int iteration : iterations) {
        view.push_back(timesPanel(join(iteration), {}));
        view.back().title = join("Iteration ", iteration);
    }
    return presented(view, {.columns = view.size()});
}

std::string wordsOf(const ui::PlotLayout& layout) {
    QStringList words;
    std::ranges::transform(layout.texts, std::back_inserter(words), &ui::Text::words);
    return "|" + words.join('|').toStdString() + "|";
}

ui::PlotLayout onPaper(const ui::Proof& proof) {
    return ui::layOut(proof.figure.styled, proof.panelsSize, ui::Medium::Paper);
}

} // namespace

TEST(Presentation, PanelsInTheirOwnOrderCloseUpAndOthersFormAGrid) {
    const View column = presented(fourPanels(), {.panels = {"h", "gone", "v"}});
    ASSERT_EQ(column.size(), 2);
    EXPECT_EQ(column[0].area, (Area{0, 0, 1, 0.5}));
    EXPECT_EQ(column[1].area, (Area{0, 0.5, 1, 0.5}));
    EXPECT_EQ(findPanel(presented(fourPanels(), {.panels = {"v", "h"}}), "h")->area, (Area{0.5, 0, 0.5, 1}));
    EXPECT_EQ(findPanel(presented(fourPanels(), {.panels = {"w", "v"}}), "v")->area, (Area{0.5, 0, 0.5, 1}))
        << "in their places they would lie corner to corner";
    EXPECT_EQ(presented(fourPanels(), {.panels = {"gone"}}).size(), 4);
    EXPECT_THAT(idsInReadingOrder(presented(fourPanels(), {.columns = 1})), ElementsAre("w", "h", "cost", "v"));
}

TEST(Presentation, RepeatedPanelSpansItsPlacesAndLettersFollowTheRows) {
    const View view = presented(fourPanels(), {.panels = {"h", "h", "-", "v", "h", "h", "w", "cost"},
                                               .columns = 4,
                                               .titles = {{"b", "Mine"}, {"cost", ""}},
                                               .lettered = true});
    ASSERT_EQ(view.size(), 4);
    EXPECT_EQ(view[0].area, (Area{0, 0, 0.5, 1}));
    EXPECT_EQ(view[1].area, (Area{0.75, 0, 0.25, 0.5}));
    std::vector<std::string> titles;
    std::ranges::transform(view, std::back_inserter(titles), &Panel::title);
    EXPECT_THAT(titles, ElementsAre("(a) Panel h", "(b) Mine", "(c) Panel w", "(d)"));
    EXPECT_EQ(letterOf(27), "ab");
}

TEST(Presentation, ComesBackFromJsonAndNamesAWrongKey) {
    const Presentation all{{"a", "-", "b"}, 2, {{"a", "<b>"}}, true, true, true, MapScale::Linear};
    const Json written = toJson(all);
    EXPECT_EQ(presentationFrom(JsonField(written)), all);
    EXPECT_EQ(toJson(Presentation()), Json::object());
    for (const Json& wrong : {Json{{"columns", 99}}, Json{{"colour-scale", "loud"}}, Json{{"letters", 1}}}) {
        EXPECT_THAT([&wrong] { presentationFrom(JsonField(wrong)); },
                    testing::ThrowsMessage<Error>(HasSubstr(wrong.begin().key())));
    }
}

TEST(Layout, NarrowStripHasWholeTitlesAndEqualPlots) {
    const ui::Proof proof =
        ui::proofOf({.styled = {stripOf({1, 5, 10, 20})}, .sizeCm = {8.5, 4}, .caption = "A caption."});
    EXPECT_THAT(proof.misfits, IsEmpty());
    const ui::PlotLayout layout = onPaper(proof);
    EXPECT_THAT(wordsOf(layout), testing::AllOf(HasSubstr("|Iteration 1|Iteration 5|Iteration 10|Iteration 20|"),
                                                HasSubstr("|Target time (s)|"), HasSubstr("|Source time (s)|")));
    for (const ui::PlacedPanel& panel : layout.panels) {
        EXPECT_EQ(panel.plot.size(), layout.panels.front().plot.size());
    }
}

TEST(Layout, RowsOfDifferentLengthsEachHaveEqualPlots) {
    View view;
    for (const int count : {5, 4}) {
        for (int place = 0; place < count; ++place) {
            view.push_back(
                timesPanel(join(count, place), {1.0 * place / count, count == 5 ? 0 : 0.5, 1.0 / count, 0.5}));
        }
    }
    const ui::PlotLayout layout = ui::layOut({view}, {1200, 500}, ui::Medium::Screen);
    for (Index panel = 1; panel < view.size(); ++panel) {
        EXPECT_EQ(layout.panels[panel].plot.width(), layout.panels[panel < 5 ? 0 : 5].plot.width()) << panel;
    }
}

TEST(Layout, LinkedMatricesGetOneSquareCellAndLineUp) {
    const Axis rows = countingAxis("rows", 6);
    const Axis columns = countingAxis("columns", 9);
    const Axis parts = countingAxis("parts", 2);
    const View view{matrixPanel("H", {0.5, 0, 0.5, 0.5}, columns, parts),
                    matrixPanel("W", {0, 0.5, 0.5, 0.5}, parts, rows),
                    matrixPanel("V", {0.5, 0.5, 0.5, 0.5}, columns, rows)};
    for (const QSize size : {QSize(900, 500), QSize(401, 777)}) {
        const std::vector<ui::PlacedPanel> panels = ui::layOut({view}, size, ui::Medium::Screen).panels;
        const int side = panels[2].plot.width() / 9;
        EXPECT_GT(side, 12);
        EXPECT_EQ(panels[2].plot.size(), QSize(9 * side, 6 * side));
        EXPECT_EQ(panels[0].plot, QRect(panels[2].plot.left(), panels[0].plot.top(), 9 * side, 2 * side));
        EXPECT_EQ(panels[1].plot, QRect(panels[1].plot.left(), panels[2].plot.top(), 2 * side, 6 * side));
    }
}

TEST(Layout, SquareCellsFollowTheZoomAndTicksCanCountFrames) {
    ui::StyledView styled{presented({timesPanel("h", {})}, {.squareCells = true, .frameNumbers = true})};
    styled.zoom = {{"across", {3.95, 5.95}}, {"up", {0.95, 1.95}}};
    const ui::PlotLayout layout = ui::layOut(styled, {600, 600}, ui::Medium::Paper);
    EXPECT_EQ(layout.panels[0].plot.width(), 2 * layout.panels[0].plot.height());
    EXPECT_THAT(wordsOf(layout), testing::AllOf(HasSubstr("|Target frame|"), HasSubstr("|42|44|46|")));
    // Frame 42 is the second of the twenty on show, and the tolerance is for rounding.
    EXPECT_NEAR(layout.panels[0].xTicks.front(), 1.5 / 20, 1e-9);
}

TEST(Layout, NumberBesideATitleStaysWholeOnAScreen) {
    Panel panel = timesPanel("cost", {});
    panel.subject = "8.25e-06";
    panel.legend = {{"W update", 4}, {"H update", 0}};
    for (int width = 170; width < 420; width += 10) {
        EXPECT_THAT(wordsOf(ui::layOut({{panel}}, {width, 200}, ui::Medium::Screen)), HasSubstr("|8.25e-06|")) << width;
    }
}

TEST(Layout, BarePanelHasNearlyAllItsArea) {
    const View view{{.id = "picture", .x = countingAxis("x", 3), .y = countingAxis("y", 3), .bare = true}};
    const ui::PlotLayout layout = ui::layOut({view}, {100, 100}, ui::Medium::Screen);
    EXPECT_THAT(layout.texts, IsEmpty());
    EXPECT_GE(std::min(layout.panels[0].plot.width(), layout.panels[0].plot.height()), 95);
}

TEST(Layout, OnPaperEveryWordIsWholeOrNamedAsAMisfit) {
    View view = fourPanels();
    view[0].subject = "a_recording_with_a_very_long_name_and_no_spaces.wav";
    view[1].legend = {{"in the mosaic", 0}, {"only in the source", 1}, {"not in the source", 2}};
    view[3].x = countingAxis("words", 3);
    view[3].x.names = {"photosynthesis", "mitochondria", "chlorophyll"};
    int fitting = 0;
    const std::vector<QSizeF> sizes{{4, 4}, {6, 5}, {8.5, 0}, {12, 8}, {18, 11}, {34, 19}};
    for (const QSizeF size : sizes) {
        const ui::Proof proof = ui::proofOf({.styled = {view}, .sizeCm = size});
        const ui::PlotLayout layout = onPaper(proof);
        std::string words = wordsOf(layout);
        EXPECT_THAT(words, testing::Not(HasSubstr("…")));
        std::erase_if(words, [](char letter) { return letter == '|' || letter == ' '; });
        if (proof.misfits.empty()) {
            EXPECT_THAT(words, testing::AllOf(HasSubstr(view[0].subject), HasSubstr("notinthesource"),
                                              HasSubstr("photosynthesis"), HasSubstr("Sourcetime(s)")));
            ++fitting;
        }
    }
    EXPECT_GE(fitting, 4);
    EXPECT_THAT(ui::proofOf({.styled = {view}, .sizeCm = {6, 5}, .typePoints = 20}).misfits,
                testing::Contains(HasSubstr("no room for")));
}

TEST(Layout, TableShrinksBeforeItLosesAWordAndThenSaysSo) {
    const auto misfitsAt = [](double widthCm) {
        const View view{{.id = "table",
                         .x = {.range = {0, 2}},
                         .y = {.range = {0, 1}},
                         .labels = {{0.5, 0.5, "the first of two headings"}, {1.5, 0.5, "and here is the second one"}},
                         .bare = true}};
        return ui::proofOf({.styled = {view}, .sizeCm = {widthCm, 4}, .typePoints = 10}).misfits;
    };
    EXPECT_THAT(misfitsAt(7), IsEmpty()) << "at full size they take more than 8 cm";
    EXPECT_THAT(misfitsAt(4), ElementsAre(HasSubstr("the second one")));
}

TEST(Layout, TypeGrowsWithASlideAndASeriesReflowsInAColumn) {
    EXPECT_GE(ui::proofOf({.styled = {fourPanels()}, .sizeCm = {33.9, 19}}).figure.typePoints, 16);
    const ui::Proof proof = ui::proofOf({.styled = {stripOf({1, 5, 10, 20})}, .sizeCm = {8.5, 0}, .reflows = true});
    EXPECT_EQ(proof.figure.typePoints, 8);
    EXPECT_EQ(proof.figure.styled.view[2].area, (Area{0, 0.5, 0.5, 0.5}));
    EXPECT_THAT(proof.figure.sizeCm.height(), testing::AllOf(testing::Gt(4), testing::Lt(10)));
}

TEST(PlotStyle, TwentyPartsCanBeToldApart) {
    for (const bool dark : {false, true}) {
        const ui::PlotStyle style{.dark = dark};
        for (Index part = 7; part < 20; ++part) {
            for (Index other = 0; other < part; ++other) {
                // Five times the least difference that can be seen. Parts 1 and 8 once had about two.
                EXPECT_GT(ui::distanceBetween(style.colour(part), style.colour(other)), 0.1) << part << " " << other;
            }
        }
    }
    const ui::PlotStyle grey{.monochrome = true};
    std::set<std::pair<QRgb, Qt::PenStyle>> lines;
    for (Index part = 0; part < 20; ++part) {
        lines.emplace(grey.colour(part).rgb(), grey.linePen(part, 1).style());
    }
    EXPECT_EQ(lines.size(), 20);
}

} // namespace tessera::test
