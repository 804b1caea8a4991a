#include "core/methods/factorise/Cone.h"

#include "core/base/Text.h"
#include "core/methods/UpdateSteps.h"

namespace tessera::factorise {
namespace {

constexpr Index mostPoints = 400;
constexpr Index mostNamedPoints = 12;
constexpr Index modelColour = 3;

/// Takes columns of V or W to the plane of the panel. Both of its ways keep what is inside the cone inside.
class Plane {
public:
    Plane(const Matrix& directions, bool cuts) : cuts_(cuts) {
        if (directions.n_rows == 2) {
            axes_ = arma::eye<Matrix>(2, 2);
        } else {
            // The first direction runs along the cone, so a cut leaves it out.
            axes_ = cuts ? directions.cols(1, 2) : directions.cols(0, 1);
        }
    }

    [[nodiscard]] Curve pointsOf(const Matrix& columns, Index most, Index colour) const {
        Curve points{.style = Curve::Style::Scattered, .colour = colour};
        for (Index column = 0; column < columns.n_cols; column += divideRoundingUp(columns.n_cols, most)) {
            const double size = cuts_ ? arma::accu(columns.col(column)) + 1e-30 : 1;
            points.x.push_back(arma::dot(axes_.col(0), columns.col(column)) / size);
            points.y.push_back(arma::dot(axes_.col(1), columns.col(column)) / size);
        }
        return points;
    }

private:
    bool cuts_;
    Matrix axes_;
};

/// A template's length means nothing, so each ray is drawn a little beyond the furthest point.
void lengthenToReach(Curve& tips, const Curve& points) {
    double reach = 0;
    for (Index point = 0; point < points.x.size(); ++point) {
        reach = std::max(reach, 1.15 * std::hypot(points.x[point], points.y[point]));
    }
    for (Index tip = 0; tip < tips.x.size(); ++tip) {
        const double scale = reach / (std::hypot(tips.x[tip], tips.y[tip]) + 1e-30);
        tips.x[tip] *= scale;
        tips.y[tip] *= scale;
    }
}

void drawRays(Panel& panel, const Curve& tips) {
    // The far side follows an arc, so that the shade covers all that is nearer than the tips.
    constexpr int arcSteps = 16;
    const double radius = std::max(std::hypot(tips.x[0], tips.y[0]), std::hypot(tips.x[1], tips.y[1]));
    Curve inside{{0}, {0}, Curve::Style::Shaded};
    for (int step = 0; step <= arcSteps; ++step) {
        const double x = std::lerp(tips.x[0], tips.x[1], 1.0 * step / arcSteps);
        const double y = std::lerp(tips.y[0], tips.y[1], 1.0 * step / arcSteps);
        inside.x.push_back(x * radius / (std::hypot(x, y) + 1e-30));
        inside.y.push_back(y * radius / (std::hypot(x, y) + 1e-30));
    }
    panel.curves.push_back(inside);
    for (Index part = 0; part < 2; ++part) {
        panel.curves.push_back({{0, tips.x[part]}, {0, tips.y[part]}, Curve::Style::Line, colourOfComponent(part)});
    }
}

void drawTriangle(Panel& panel, const Curve& tips) {
    Curve outline{tips.x, tips.y, Curve::Style::Shaded};
    panel.curves.push_back(outline);
    outline.style = Curve::Style::Line;
    outline.x.push_back(tips.x.front());
    outline.y.push_back(tips.y.front());
    panel.curves.push_back(outline);
}

Interval rangeAround(const std::vector<Curve>& curves, std::vector<double> Curve::*places) {
    Interval range{INFINITY, -INFINITY};
    for (const Curve& curve : curves) {
        for (const double place : curve.*places) {
            range = {std::min(range.low, place), std::max(range.high, place)};
        }
    }
    const double margin = 0.14 * range.length() + 1e-9;
    return {range.low - margin, range.high + margin};
}

void nameAxes(Panel& panel, const Data& data, bool cuts) {
    const std::vector<std::string>& rows = data.matrix().rowNames;
    if (data.values().n_rows == 2) {
        panel.x.label = rows.empty() ? "Row 1" : rows[0];
        panel.y.label = rows.empty() ? "Row 2" : rows[1];
    } else {
        panel.x.label = join("SVD direction ", cuts ? 2 : 1);
        panel.y.label = join("SVD direction ", cuts ? 3 : 2);
    }
}

} // namespace

bool hasCone(const Data& data, Index parts) {
    return (parts == 2 || parts == 3) && std::min(data.values().n_rows, data.values().n_cols) >= parts;
}

Panel conePanel(const Data& data, const Factors& factors, const Matrix& model, const Matrix& directions) {
    const Index parts = factors.templates->n_cols;
    const bool cuts = parts == 3;
    const Plane plane(directions, cuts);
    const SharedMatrix& known = data.matrix().known;
    // The model's predictions stand in for the missing cells.
    const Curve points = known ? plane.pointsOf(data.values() + (1 - *known) % model, mostPoints, inkColour)
                               : plane.pointsOf(data.values(), mostPoints, inkColour);
    Curve tips = plane.pointsOf(*factors.templates, parts, inkColour);
    Panel panel{.id = "cone",
                .title = cuts ? "Cut through the cone" : "Cone of W",
                .legend = {{"V", inkColour}, {"WH", modelColour}}};
    if (cuts) {
        drawTriangle(panel, tips);
    } else {
        lengthenToReach(tips, points);
        drawRays(panel, tips);
    }
    panel.curves.push_back(points);
    panel.curves.push_back(plane.pointsOf(model, mostPoints, modelColour));
    panel.x.range = rangeAround(panel.curves, &Curve::x);
    panel.y.range = rangeAround(panel.curves, &Curve::y);
    nameAxes(panel, data, cuts);

    const double lift = 0.085 * panel.y.range.length();
    for (Index part = 0; part < parts; ++part) {
        panel.curves.push_back({{tips.x[part]}, {tips.y[part]}, Curve::Style::Scattered, colourOfComponent(part)});
        panel.labels.push_back({tips.x[part], tips.y[part] + lift, join("part ", part + 1), colourOfComponent(part)});
    }
    const std::vector<std::string>& names = data.matrix().columnNames;
    for (Index point = 0; model.n_cols <= mostNamedPoints && point < model.n_cols; ++point) {
        panel.labels.push_back(
            {points.x[point], points.y[point] - lift, names.empty() ? join(point + 1) : names[point]});
    }
    return panel;
}

} // namespace tessera::factorise
