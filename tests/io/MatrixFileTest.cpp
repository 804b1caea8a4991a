#include "core/storage/formats/matrices/MatrixFile.h"
#include "core/storage/export/Results.h"
#include "core/storage/formats/matrices/MatrixCsv.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include <QImage>

namespace tessera::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using EdgeLabels = std::vector<std::string>;

class MatrixFile : public testing::Test {
protected:
    MatrixReading read(const std::string& content, std::optional<TableLabels> labels = std::nullopt) {
        return readMatrix(writeText(folder / "table", content), context, labels);
    }

    void expectRefused(const std::string& content, const std::string& words) {
        EXPECT_THAT([&] { read(content); }, failsWith<FileError>("table", words));
    }

    static std::string npyOf(const std::string& type, bool fortran, const std::string& shape,
                             const std::string& cells) {
        const std::string header = join("{'descr': '", type, "', 'fortran_order': ", fortran ? "True" : "False",
                                        ", 'shape': (", shape, "), }\n");
        return std::string("\x93NUMPY\1\0", 8) + static_cast<char>(header.size()) + '\0' + header + cells;
    }

    /// Its grey level rises by 10 to the right and by 100 downwards.
    static QImage ramp(int width = 3) {
        QImage image(width, 2, QImage::Format_Grayscale8);
        for (int pixel = 0; pixel < 2 * width; ++pixel) {
            image.scanLine(pixel / width)[pixel % width] =
                static_cast<uchar>(100 * (pixel / width) + 10 * (pixel % width));
        }
        return image;
    }

    const Matrix rampLevels{{0, 10, 20}, {100, 110, 120}};
    Folder folder;
    Context context;
};

} // namespace

TEST_F(MatrixFile, EveryWayToWriteATableGivesTheSameNumbers) {
    const Matrix expected{{1.5, 2, 1234}, {0, 5, 6}};
    for (const char* text : {"1.5,2,1234\n0,5,6\n", "1.5, 2, 1234\r\n0, 5, 6", "1,5;2;1234\r0;5;6\r",
                             "1.5\t2\t1234\n0\t5\t6\n\n", "  1.5   2 1.234e3\n -0 5 6\n", "1,5 2 1234\n0,0 5 6\n",
                             "\"1,5\",\"2\",1234\n0,5,6\n", "1.5,2,\"1,234\"\n0,5,6\n", "1,5;2;1.234\n0;5;6\n",
                             "1.5,2,1234,,\n0,5,6,,\n,,,,\n", "\ufeffsep=|\n1.5|2|1234\n0|5|6\n",
                             "# saved by NumPy\n1.5 2 1234\n0 5 6\n", "Sales,,\n\n1.5,2,1234\n0,5,6\n"}) {
        const LabelledMatrix matrix = read(text).matrix;
        EXPECT_TRUE(identical(*matrix.values, expected)) << text;
        EXPECT_TRUE(!matrix.known && matrix.rowNames.empty() && matrix.columnNames.empty()) << text;
    }
}

TEST_F(MatrixFile, LabelsAreFoundOnEitherEdge) {
    const std::vector<std::tuple<std::string, EdgeLabels, EdgeLabels>> cases{
        {"a,b\n1,2\n3,4\n", {}, {"a", "b"}},
        {"x,1,2\ny,3,4\n", {"x", "y"}, {}},
        {"word;a;b\nx;1;2\ny;3;4\n", {"x", "y"}, {"a", "b"}},
        {"\"a\" \"b\"\n\"x\" 1 2\n\"y\" 3 4\n", {"x", "y"}, {"a", "b"}},
        {",0,1\n0,1,2\n1,3,4\n", {"0", "1"}, {"0", "1"}},
        {",a,b\n7,1,2\n9,3,4\n", {"7", "9"}, {"a", "b"}},
        {"land,2019,2020\nx,1,2\ny,3,4\n", {"x", "y"}, {"2019", "2020"}},
        {",\"a, \"\"b\"\"\",\"two\nlines\"\n#1,1,2\ncaf\xe9,3,4\n", {"#1", "café"}, {"a, \"b\"", "two lines"}}};
    for (const auto& [text, rows, columns] : cases) {
        const LabelledMatrix matrix = read(text).matrix;
        EXPECT_TRUE(identical(*matrix.values, {{1, 2}, {3, 4}})) << text;
        EXPECT_EQ(matrix.rowNames, rows) << text;
        EXPECT_EQ(matrix.columnNames, columns) << text;
    }
    EXPECT_THAT(read("land,2019,2020\nx,1,2\n y,3,4\n").warnings, ElementsAre(HasSubstr("years")));
    EXPECT_THAT(read("5,6\n1,2\n", TableLabels{false, true}).matrix.columnNames, ElementsAre("5", "6"));
}

TEST_F(MatrixFile, WhatMayBeMeantOtherwiseGetsAWarning) {
    EXPECT_THAT(read("1,234;2\n3;4\n").warnings, ElementsAre(HasSubstr("read as 1.234")));
    EXPECT_THAT(read("\"1,234\",2\n3,4\n").warnings, ElementsAre(HasSubstr("read as 1234")));
    EXPECT_THAT(read("1,234;2,5\n3;4\n").warnings, testing::IsEmpty());
    EXPECT_THAT(read("a,1,2\nb,3,4\nTotal,4,6\n").warnings, ElementsAre(HasSubstr("Total")));
}

TEST_F(MatrixFile, EmptyCellsAreMissingWhereverTheyAre) {
    for (const char* text : {",2,3\n4,,6\n7,8,\n", "\t2\t3\n4\t\t6\n7\t8\t\n", "NA 2 3\n4 nan 6\n7 8 NaN\n"}) {
        const LabelledMatrix matrix = read(text).matrix;
        EXPECT_TRUE(identical(*matrix.values, {{0, 2, 3}, {4, 0, 6}, {7, 8, 0}})) << text;
        ASSERT_TRUE(matrix.known) << text;
        EXPECT_TRUE(identical(*matrix.known, {{0, 1, 1}, {1, 0, 1}, {1, 1, 0}})) << text;
    }
}

TEST_F(MatrixFile, ABadCellIsRefusedByItsRowAndColumn) {
    expectRefused("1,2,3\n4,-5,6\n", "row 2, column 2 is negative");
    expectRefused("1,two,3\n4,5,6\n", "row 1, column 2 holds");
    expectRefused("1,2,3\nfour,5,6\n", "row 2, column 1 holds");
    expectRefused("1,2\n\n3,inf\n", "row 3, column 2 holds");
    expectRefused("1,2\n3,1e13\n", "row 2, column 2 is larger");
    expectRefused(",a,b\nx,1,2\ny,3,#DIV/0!\n", join("row 3 (", inQuotes("y"), "), column 3 (", inQuotes("b"), ")"));
    expectRefused(npyOf("|i1", false, "2, 2", "\1\2\xff\4"), "row 2, column 1 is negative");
}

TEST_F(MatrixFile, WhatIsNoMatrixIsRefusedWithItsCause) {
    expectRefused("", "no numbers");
    expectRefused("a,b,c\n", "no numbers");
    expectRefused("1,2,3\n4,5\n", "row 2 has 2 cells");
    expectRefused("1,\"2\n3,4\n", "never closed");
    expectRefused(std::string("PK\3\4\0\0", 6), "save it as CSV");
    expectRefused(npyOf("<c8", false, "1, 1", "12345678"), "numpy.abs");
    expectRefused(npyOf("|u1", false, "2, 2", "\1\2\3"), "ends before");
    expectRefused(npyOf("|u1", false, "1, 1, 1, 1", "\1"), "4 dimensions");
    expectRefused("P5\n3 2\n255\n12345", "ends before");
    expectRefused("\x89PNG\r\n\x1a\n", "damaged");
}

TEST_F(MatrixFile, SizeIsRefusedFromTheHeaderAlone) {
    expectRefused(npyOf("<f8", false, "100000, 100000", ""), "limit is 50 million");
    expectRefused(npyOf("<f8", false, "3, 4294967296, 4294967296", ""), "limit is 50 million");
    expectRefused("P5\n60000 60000\n255\n", "limit is 50 million");
}

TEST_F(MatrixFile, NpyIsReadInEitherOrder) {
    const Matrix expected{{1, 2, 3}, {4, 5, 6}};
    EXPECT_TRUE(identical(*read(npyOf("|u1", false, "2, 3", "\1\2\3\4\5\6")).matrix.values, expected));
    EXPECT_TRUE(
        identical(*read(npyOf(">i2", true, "2, 3", {0, 1, 0, 4, 0, 2, 0, 5, 0, 3, 0, 6})).matrix.values, expected));
    for (const auto& [fortran, cells] :
         {std::pair(false, "\1\2\3\4\5\6\7\7\7\7\7\7"), {true, "\1\7\4\7\2\7\5\7\3\7\6\7"}}) {
        const LabelledMatrix stack = read(npyOf("|u1", fortran, "2, 2, 3", cells)).matrix;
        EXPECT_EQ(stack.imageSize, (ImageSize{3, 2}));
        EXPECT_TRUE(identical(stack.values->t(), {{1, 2, 3, 4, 5, 6}, {7, 7, 7, 7, 7, 7}}));
    }
}

TEST_F(MatrixFile, OurOwnExportsAreReadBack) {
    const LabelledMatrix written{
        share(Matrix{{0.1F, 0}, {1e-9F, 12345.678F}}), share(Matrix{{1, 0}, {1, 1}}), {"a;b", "=1+1"}, {"2019", "x"}};
    writeText(folder / "own.csv", matrixAsCsv(written));
    writeMatrices(folder.path(), {{"own", share(Matrix{{0.1F, NAN}, {1e-9F, 12345.678F}})}}, {}, context);
    for (const char* name : {"own.csv", "own.npy"}) {
        const LabelledMatrix matrix = readMatrix(folder / name, context).matrix;
        EXPECT_TRUE(identical(*matrix.values, *written.values) && identical(*matrix.known, *written.known)) << name;
    }
    EXPECT_THAT(contentOf(folder / "own.csv"), HasSubstr("\n'=1+1,"));
}

TEST_F(MatrixFile, AnImageGivesItsGreyLevelsFromTheTop) {
    for (const char* name : {"ramp.png", "ramp.pgm", "ramp.ppm"}) {
        ASSERT_TRUE(ramp().save((folder / name).string().c_str()));
        const LabelledMatrix matrix = readMatrix(folder / name, context).matrix;
        EXPECT_EQ(matrix.kind, LabelledMatrix::Kind::Image);
        EXPECT_TRUE(identical(*matrix.values, rampLevels)) << name;
    }
    EXPECT_TRUE(identical(*read("P2\n# a remark\n3 2 255\n0 10 20\n100 110 120").matrix.values, rampLevels));
    ASSERT_TRUE(ramp().convertToFormat(QImage::Format_Grayscale16).save((folder / "deep.png").string().c_str()));
    EXPECT_TRUE(identical(*readMatrix(folder / "deep.png", context).matrix.values, 257 * rampLevels));
    ASSERT_TRUE(ramp().save((folder / "ramp.jpg").string().c_str(), nullptr, 100));
    // At its best quality JPEG still rounds by a level or two.
    EXPECT_LT(relativeError(*readMatrix(folder / "ramp.jpg", context).matrix.values, rampLevels), 0.02);
}

TEST_F(MatrixFile, AFolderOfImagesHasOneInEachColumn) {
    writeText(folder / "faces/README", "Two faces.");
    ASSERT_TRUE(ramp().save((folder / "faces/a.png").string().c_str()) &&
                ramp().mirrored().save((folder / "faces/b.pgm").string().c_str()));
    const MatrixReading reading = readMatrix(folder / "faces", context);
    EXPECT_TRUE(identical(reading.matrix.values->t(), {{0, 10, 20, 100, 110, 120}, {100, 110, 120, 0, 10, 20}}));
    EXPECT_THAT(reading.matrix.columnNames, ElementsAre("a", "b"));
    EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("README")));

    ASSERT_TRUE(ramp(4).save((folder / "faces/wide.png").string().c_str()));
    EXPECT_THAT([&] { readMatrix(folder / "faces", context); }, failsWith<FileError>("wide.png", "4 × 2", "3 × 2"));
}

TEST_F(MatrixFile, AFolderOfTextsCountsWordsWhateverTheirCase) {
    writeText(folder / "texts/one.txt", "Пчела, пчела — it's Über-Bee 42!");
    writeText(folder / "texts/two.txt", "\xfc"
                                        "ber bee BEE");
    const LabelledMatrix matrix = readMatrix(folder / "texts", context).matrix;
    EXPECT_THAT(matrix.rowNames, ElementsAre("bee", "über", "пчела", "it"));
    EXPECT_TRUE(identical(*matrix.values, {{1, 2}, {1, 1}, {2, 0}, {1, 0}}));
}

TEST_F(MatrixFile, AFileIsReadAgainOnlyWhenItHasChanged) {
    Cache cache;
    const auto first = readMatrixOnce(writeText(folder / "v.csv", "1,2\n"), std::nullopt, cache, context);
    EXPECT_EQ(readMatrixOnce(folder / "v.csv", std::nullopt, cache, context), first);
    EXPECT_EQ(
        readMatrixOnce(writeText(folder / "v.csv", "1,2,3\n"), std::nullopt, cache, context)->matrix.values->n_cols, 3);
}

} // namespace tessera::test
