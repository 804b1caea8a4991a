#include "core/view/Spectra.h"
#include "tests/app/CommandLine.h"

#include "tests/support/Unix.h"
#include <QProcess>
#include <QRectF>
#include <QXmlStreamReader>

namespace tessera::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class FigureFlags : public CommandLine {
protected:
    /// Each text of the figure, between bars.
    std::string textsWith(Words flags) {
        flags.insert(flags.end(), {"-L", "6", "--figure", "f.svg"});
        EXPECT_EQ(mosaic(flags), 0) << errors;
        EXPECT_EQ(errors, "");
        QXmlStreamReader svg(QByteArray::fromStdString(contentOf("f.svg")));
        std::string texts = "|";
        while (!svg.atEnd()) {
            if (svg.readNext() == QXmlStreamReader::StartElement && svg.name() == u"text") {
                texts += svg.readElementText().trimmed().toStdString() + "|";
            }
        }
        return texts;
    }
};

/// What Poppler finds on a PDF's page, in points.
struct PrintedPage {
    QSizeF size;
    std::vector<std::pair<QString, QRectF>> words;

    explicit PrintedPage(const QString& file) {
        QProcess reader;
        reader.start("pdftotext", {"-bbox", file, "-"});
        EXPECT_TRUE(reader.waitForFinished());
        QXmlStreamReader xml(reader.readAll());
        while (!xml.atEnd()) {
            if (xml.readNext() != QXmlStreamReader::StartElement) {
                continue;
            }
            const auto number = [&xml](const char* name) { return xml.attributes().value(name).toDouble(); };
            if (xml.name() == u"page") {
                size = {number("width"), number("height")};
            } else if (xml.name() == u"word") {
                const QRectF box(QPointF(number("xMin"), number("yMin")), QPointF(number("xMax"), number("yMax")));
                // Poppler's boxes hold the space between lines too, which is a fifth of them.
                const double air = 0.1 * std::min(box.width(), box.height());
                words.emplace_back(xml.readElementText(), box.adjusted(air, air, -air, -air));
            }
        }
    }
};

Panel spectrogramOf(Role role, const std::map<Index, float>& peaks) {
    Matrix values(64, 3);
    values.fill(0.001F);
    for (const auto& [row, value] : peaks) {
        values(row, 1) = value;
    }
    Context context;
    return {.role = role,
            .x = {"Time", "s", {-0.5, 2.5}},
            .y = {"Frequency", "Hz", {0, 640}},
            .map = HeatMap{share(Raster(share(std::move(values)), context)), {0, 10}}};
}

} // namespace

TEST_F(FigureFlags, EveryPageHasItsWidthAndNoWordTouchesAnother) {
    NEEDS_UNIX_FOR("pdftotext");
    const std::vector<std::pair<Words, double>> widthsCm{{{"--page", "column"}, 8.5},
                                                         {{"--page", "two-columns"}, 17.5},
                                                         {{"--page", "slide"}, 33.9},
                                                         {{"--size", "8.5x4", "--strip", "1,2,4,6"}, 8.5}};
    for (auto [flags, widthCm] : widthsCm) {
        SCOPED_TRACE(flags[1]);
        flags.insert(flags.end(), {"-L", "6", "--letters", "--figure", "f.pdf"});
        ASSERT_EQ(mosaic(flags), 0) << errors;
        EXPECT_EQ(errors, "");
        const PrintedPage page("f.pdf");
        EXPECT_NEAR(page.size.width(), widthCm / 2.54 * 72, 0.5) << "a page has whole points";
        ASSERT_GT(page.words.size(), 30);
        for (Index word = 0; word < page.words.size(); ++word) {
            const auto& [text, inked] = page.words[word];
            EXPECT_TRUE(QRectF({}, page.size).contains(inked) && !text.contains(u'…')) << text.toStdString();
            for (Index other = 0; other < word; ++other) {
                EXPECT_FALSE(inked.intersects(page.words[other].second))
                    << text.toStdString() << " and " << page.words[other].first.toStdString();
            }
        }
    }
}

TEST_F(FigureFlags, PanelsTitlesAndUnitsAreAsChosen) {
    EXPECT_THAT(textsWith({"--panel", "target,activations", "--letters", "--title", "b=H = <mine>", "--time-unit",
                           "frames", "--colour-scale", "linear", "--zoom", "target-time=11-14", "--caption", "off"}),
                AllOf(HasSubstr("|(a) Target V|"), HasSubstr("|(b) H = <mine>|"), HasSubstr("|11|12|13|14|"),
                      HasSubstr("|Target frame|"), Not(HasSubstr("dB")), Not(HasSubstr("Cost"))));
}

TEST_F(FigureFlags, StripOfRulesIsFigureThreeOfThePaper) {
    const std::string texts =
        textsWith({"--strip", "3:rules", "--panel", "cells", "--cell", "5,7", "--page", "two-columns"});
    EXPECT_THAT(texts, HasSubstr("|Iteration 2|Repetition R|neighbourhood r|Polyphony P|"));
    EXPECT_THAT(texts, HasSubstr("|Continuity C|kernel c|"));
    EXPECT_GE(std::ranges::count(texts, '|'), 4 * 81) << "four grids of nine by nine numbers";
    EXPECT_EQ(textsWith({"--strip", "3:rules"}), textsWith({"--strip", "2, 3R, 3:p, C", "--at", "3"}));
}

TEST_F(FigureFlags, SpectraAreTheTargetsAndEachModels) {
    EXPECT_THAT(textsWith({"--panel", "spectra", "--strip", "2,6", "--playhead", "0.3", "--letters"}),
                AllOf(HasSubstr("|(a) Target V|target.wav at 0.30 s|"), HasSubstr("Iteration 2|"), HasSubstr("|(c) "),
                      Not(HasSubstr("|(d) "))));
    EXPECT_THAT(
        textsWith({"--panel", "spectra", "--sweep", "preset=basic,paper", "--sweep-panel", "model", "--letters"}),
        AllOf(HasSubstr("|(a) Target V|"), HasSubstr("|(c) "), HasSubstr("|shared peaks|")))
        << "Figure 6 of the paper";
}

TEST(Spectra, MarkThePeaksThatAModelSharesWithTheTarget) {
    const View view = spectraOf(spectrogramOf(Role::Target, {{10, 1}, {20, 0.5F}, {30, 0.25F}}),
                                {spectrogramOf(Role::Model, {{11, 1}, {20, 0.01F}, {45, 1}})}, {}, MapScale::Linear);
    ASSERT_EQ(view.size(), 2);
    EXPECT_THAT(view[0].curves[1].x, testing::ElementsAre(100, 200, 300));
    EXPECT_NEAR(view[0].curves[1].y[1], 0.5, 1e-6) << "through decibels and back";
    EXPECT_THAT(view[1].curves[1].x, testing::ElementsAre(110)) << "one is too weak, and the target lacks another";
}

TEST_F(FigureFlags, GreyFigureSaysNothingOfColour) {
    for (const char* style : {"light", "grey"}) {
        ASSERT_EQ(run({"decompose", "--target", "target.wav", "-L", "2", "--figure", "f.svg", "--style", style}), 0)
            << errors;
        EXPECT_EQ(contentOf("f.svg").find("colour") != std::string::npos, style == std::string("light"));
    }
}

TEST_F(FigureFlags, WhatDoesNotFitIsAWarning) {
    EXPECT_EQ(mosaic({"-L", "2", "--figure", "f.svg", "--size", "5x4", "--type-size", "14"}), 0);
    EXPECT_THAT(errors, AllOf(HasSubstr("no room for"), HasSubstr("--type-size")));
}

TEST_F(FigureFlags, WrongOnesAreNamedWithWhatTheyTake) {
    const std::vector<std::pair<Words, std::string>> cases{
        {{"--page", "poster"}, "two-columns"},
        {{"--page", "slide", "--size", "9x9"}, "both"},
        {{"--type-size", "2"}, "4 to 48"},
        {{"--panel", "cost,nope"}, "spectra"},
        {{"--title", "Mine"}, "a=Target"},
        {{"--panel", "cost", "--title", "b=Mine"}, "cost or a"},
        {{"--strip", "2Q"}, "R, P, C, H or rules"},
        {{"--strip", "2:"}, "5:rules"},
        {{"--zoom", "pitch=1-2"}, "target-time"},
        {{"--zoom", "target-time=50-60"}, "between"},
        {{"--playhead", "50"}, "up to"},
        {{"--cell", "1,1"}, "--panel cells"},
        {{"--panel", "cells", "--cell", "1,999"}, "within the activations"}};
    for (auto [flags, hint] : cases) {
        flags.insert(flags.end(), {"-L", "2", "--figure", "f.svg"});
        EXPECT_EQ(mosaic(flags), 2) << hint;
        EXPECT_THAT(errors, HasSubstr(hint));
        EXPECT_FALSE(exists(folder / "f.svg"));
    }
    EXPECT_EQ(mosaic({"-o", "out.wav", "--letters"}), 2);
}

} // namespace tessera::test
