#pragma once

#include "core/view/Raster.h"

#include <optional>
#include <string>

// How a method describes its pictures. Nothing here knows how they are drawn.
namespace tessera {

class Canvas;

enum class Scale {
    Linear,
    /// Linear, with ticks on whole numbers only.
    Counting,
    Logarithmic,
    /// Logarithmic or linear, as the user prefers.
    Frequency,
};

/// Where a matrix's rows, or its columns, lie on an axis.
struct Grid {
    double firstCentre = 0;
    /// From one cell to the next: a difference, or for a geometric grid a ratio.
    double step = 1;
    bool geometric = false;

    /// Cell i reaches from index i - 0.5 to i + 0.5.
    [[nodiscard]] double placeOf(double index) const;
    [[nodiscard]] double indexAt(double place) const;

    /// From the outer edge of the first of `cells` to that of the last.
    [[nodiscard]] Interval extentOf(Range cells) const;

    /// A linear grid with `cells` of this one's in each cell.
    [[nodiscard]] Grid pooledBy(Index cells) const {
        return {firstCentre + step * static_cast<double>(cells - 1) / 2, step * static_cast<double>(cells)};
    }
    /// The cells, out of `count`, whose centres lie in `stretch`. If it is too short to hold one, the cell under it.
    [[nodiscard]] Range cellsIn(Interval stretch, Index count) const;
};

struct Axis {
    std::string label;
    std::string unit;
    Interval range;
    Scale scale = Scale::Linear;
    /// Axes with the same link zoom together. A track with that link puts its playhead on them.
    std::string link;
    /// Where given, names for the ticks at 1, 2, 3 …
    std::vector<std::string> names;
    /// For a y axis: its low end is at the top, where a written matrix has its first row.
    bool descending = false;
    /// For an axis of time: where its frames lie.
    std::optional<Grid> frames;
    /// The ticks number those frames from 1. Places on the axis stay in seconds.
    bool countsFrames = false;
};

/// Colours are numbered. Each theme has its own for every number.
struct LegendEntry {
    std::string name;
    Index colour = 0;
};

/// The colour of plain text and lines.
constexpr Index inkColour = colourCount - 1;
constexpr Index highlightColour = colourCount - 2;

/// How a cell's value sets its colour.
enum class MapScale {
    Decibels,
    /// From 0 to the reference.
    Linear,
    /// From minus the reference to the reference, with a colour for each sign. The raster is from `signedRaster`.
    Signed,
    /// Linear from black to white in every theme, as in a photograph.
    Grey,
};

struct HeatMap {
    std::shared_ptr<const Raster> raster;
    Grid rows;
    Grid columns;
    /// The rows run across and the columns up, instead of the other way.
    bool transposed = false;
    /// The value at the top of the scale, which in decibels is 0 dB.
    double reference = 1;
    double rangeDb = 60;
    /// The cells carry their own colours (see withColour), and their level sets only the brightness.
    bool coloured = false;
    /// False where the panel's curves show the same cells, and the map only serves to pick them.
    bool drawn = true;
    MapScale scale = MapScale::Decibels;
    /// The numbers matter more than the colours, so their type shrinks to fit small cells.
    bool numbered = false;
    /// Where given, what to write on the cells in place of their numbers, column by column.
    std::vector<std::string> words;
    /// Where given, the cells in which it is not zero have no value, and are left blank.
    std::shared_ptr<const Raster> blanks;

    /// With its sign.
    [[nodiscard]] double valueAt(Cell cell) const;
};

struct Curve {
    enum class Style {
        Line,
        /// A dot for each value of a series.
        Dots,
        /// Dots that lie anywhere.
        Scattered,
        /// Down to the floor.
        Filled,
        /// The inside of a polygon, faintly.
        Shaded,
    };

    std::vector<double> x;
    std::vector<double> y;
    Style style = Style::Line;
    Index colour = inkColour;
    /// The y that a filled curve stands on.
    double floor = 0;
};

/// A curve that follows the playhead: the column of `map` at the position of `link`, in dB.
struct Slice {
    HeatMap map;
    std::string link;
    Index colour = inkColour;

    /// Where it is taken until there is a playhead.
    double restingPlace = 0;

    [[nodiscard]] Curve at(double place) const;
};

/// Points at part of a panel.
struct Mark {
    enum class Shape {
        Box,
        /// From the low ends of both intervals to the high ends.
        Line,
    };

    /// A missing interval is the whole axis.
    std::optional<Interval> x;
    std::optional<Interval> y;
    Shape shape = Shape::Box;
    Index colour = highlightColour;
};

/// A few words or a sign, centred on a place in a panel.
struct Label {
    double x = 0;
    double y = 0;
    std::string text;
    Index colour = inkColour;
    /// As a multiple of the usual size of type.
    double size = 1;
};

/// The ids of the two panels whose matrices multiply to that of a third.
struct ProductOf {
    std::string left;
    std::string right;
};

/// A panel's place, in fractions of the whole picture.
struct Area {
    double left = 0;
    double top = 0;
    double width = 1;
    double height = 1;

    bool operator==(const Area&) const = default;
};

/// What a panel is for. Comparisons and strips choose panels by it.
enum class Role { Target, Templates, Activations, Model, Cost, Other };

struct Panel {
    /// Stays the same from position to position.
    std::string id;
    Role role = Role::Other;
    std::string title;
    /// Users' text, such as a file's name, that follows the title.
    std::string subject;
    Area area;
    Axis x;
    Axis y;
    std::optional<HeatMap> map;
    std::vector<Curve> curves;
    std::vector<Slice> slices;
    std::vector<Mark> marks;
    std::vector<LegendEntry> legend;
    /// A click on a cell asks the run about it.
    bool inspectable = false;
    /// Rising places on the y axis, each drawn as a line once the zoom sets them apart.
    std::vector<double> borders;
    /// Null unless the user can paint on the panel.
    std::shared_ptr<const Canvas> canvas;
    std::vector<Label> labels;
    /// Pointing at a cell lights the row and the column that make it.
    std::optional<ProductOf> productOf;
    /// The plot shrinks within its area until the cells of its map are square, or without a map the units of its axes.
    bool squareCells = false;
    /// It has no axes, frame or colour bar.
    bool bare = false;
    /// What the map's colours stand for, in words that follow the subject. A grey figure leaves them out.
    std::string colourNote;
};

using View = std::vector<Panel>;

/// A cell that the user has clicked.
struct Pick {
    std::string panel;
    Cell cell;

    bool operator==(const Pick&) const = default;
};

/// Null when there is none.
const Panel* findPanel(const View& view, const std::string& id);
const Panel* findPanel(const View& view, Role role);

} // namespace tessera
