#include "ui/plot/Proof.h"

#include "core/base/Text.h"
#include "core/view/Presentation.h"
#include "ui/Strings.h"
#include "ui/plot/HeatMapImage.h"
#include "ui/plot/PlotLayout.h"
#include "ui/plot/SquareCells.h"

#include "ui/plot/PlotLabels.h"
#include <algorithm>
#include <cmath>
#include <set>

namespace tessera::ui {
namespace {

constexpr int unitsPerEm = 14;
constexpr double pointsPerInch = 72;
/// What a journal's page holds.
constexpr double tallestCm = 24;

/// Leaves out what belongs to the screen, and in grey what only colour can say.
StyledView forPaper(StyledView styled) {
    styled.style.fontPixels = unitsPerEm;
    styled.loops.clear();
    // A playhead belongs in a figure only to say where a spectrum was taken.
    std::erase_if(styled.playheads, [&styled](const auto& playhead) {
        return std::ranges::none_of(styled.view, [&playhead](const Panel& panel) {
            return std::ranges::count(panel.slices, playhead.first, &Slice::link) > 0;
        });
    });
    for (Panel& panel : styled.view) {
        if (styled.style.monochrome) {
            panel.colourNote.clear();
            // Greys can show a cell's level or its kind. They show the kind only where a legend names the kinds.
            if (panel.map && panel.legend.empty()) {
                panel.map->coloured = false;
            }
        }
    }
    return styled;
}

bool isWrittenOn(const Panel& panel) {
    return panel.map && panel.map->drawn && (panel.map->numbered || !panel.map->words.empty());
}

std::string nameOfPanel(const Panel& panel) {
    return inQuotes(onOneLine(panel.title.empty() ? panel.id : panel.title));
}

/// A figure with one size of type, one arrangement and one height.
class Setting {
public:
    Setting(Figure figure, double heightCm) {
        figure.sizeCm.setHeight(heightCm);
        proof_.unitsPerInch = unitsPerEm * pointsPerInch / figure.typePoints.value();
        proof_.figure = std::move(figure);
        page_ = (proof_.figure.sizeCm * proof_.unitsPerInch / cmPerInch).toSize();
        proof_.panelsSize = page_;
        setCaption();
        layout_ = layOut(proof_.figure.styled, proof_.panelsSize, Medium::Paper);
        findLostWords();
        findCrampedPlots();
    }

    [[nodiscard]] const Proof& proof() const { return proof_; }

    /// Whether all fits, and the lettering leaves the plots a good share of the page.
    [[nodiscard]] bool isRoomy(double leastWidthEms) const {
        double plotsArea = 0;
        for (Index index = 0; index < view().size(); ++index) {
            const QSizeF size = layout_.panels[index].offered;
            plotsArea += size.width() * size.height();
            constexpr double leastCellPoints = 5.5;
            if ((isWrittenOn(view()[index]) && cellPointsOf(index) < leastCellPoints) ||
                (isLettered(index) &&
                 (size.width() < leastWidthEms * unitsPerEm || size.height() < 3.5 * unitsPerEm))) {
                return false;
            }
        }
        double filled = 0;
        for (const Panel& panel : view()) {
            filled += panel.area.width * panel.area.height;
        }
        constexpr double leastShare = 0.38;
        return proof_.misfits.empty() && plotsArea >= leastShare * filled * page_.width() * page_.height();
    }

    /// Whether every plot is as high as it would like to be. `tallest` is the same figure with all the height there is.
    [[nodiscard]] bool isHighEnough(const Setting& tallest) const {
        double mostOfHeight = 0;
        for (const Panel& panel : view()) {
            mostOfHeight = std::max(mostOfHeight, panel.area.height);
        }
        for (Index index = 0; index < view().size(); ++index) {
            const QSize most = tallest.layout_.panels[index].plot.size();
            const double wanted = wantedHeightOf(view()[index], most.width(), view()[index].area.height / mostOfHeight);
            if (layout_.panels[index].plot.height() < std::min<double>(wanted, most.height())) {
                return false;
            }
        }
        return proof_.misfits.size() <= tallest.proof_.misfits.size();
    }

private:
    [[nodiscard]] const View& view() const { return proof_.figure.styled.view; }

    /// Whether the panel has axes whose labels need room. Those of small matrices come with their cells.
    [[nodiscard]] bool isLettered(Index index) const { return !view()[index].bare && !isWrittenOn(view()[index]); }

    [[nodiscard]] Projection projectionOf(Index index) const {
        const StyledView& styled = proof_.figure.styled;
        return {layout_.panels[index].plot, styled.spanOf(view()[index].x), styled.spanOf(view()[index].y)};
    }

    [[nodiscard]] double cellPointsOf(Index index) const {
        return cellTypePixels(view()[index].map.value(), projectionOf(index), proof_.figure.styled.style) *
               pointsPerInch / proof_.unitsPerInch;
    }

    /// `share` is its part of the highest panel's height.
    [[nodiscard]] double wantedHeightOf(const Panel& panel, double width, double share) const {
        const double rows = cellsOnShow(panel, proof_.figure.styled).height();
        if (isWrittenOn(panel)) {
            return rows * (panel.squareCells ? 3 : 1.5) * unitsPerEm;
        }
        if (panel.squareCells) {
            return share * 20 * unitsPerEm;
        }
        if (panel.bare && !panel.map) {
            std::set<double> lines;
            std::ranges::transform(panel.labels, std::inserter(lines, lines.end()), &Label::y);
            return 1.4 * static_cast<double>(lines.size()) * unitsPerEm;
        }
        const double shapely = std::min((panel.map ? 0.7 : 0.4) * width, 15.0 * unitsPerEm);
        // A few names get a line each. Many thin out, however high the plot.
        const auto names = static_cast<double>(panel.y.names.size() <= 24 ? panel.y.names.size() : 0);
        return std::max({share * shapely, 5.0 * unitsPerEm, 1.2 * names * unitsPerEm});
    }

    void setCaption() {
        const Typesetter type(proof_.figure.styled.style, Medium::Paper);
        const QStringList lines =
            type.wrappedAnywhere(toQt(proof_.figure.caption).simplified(), page_.width() - type.em());
        const double height = lines.empty() ? 0 : static_cast<double>(lines.size()) * type.leading() + type.em() / 2;
        if (height > page_.height() / 2.0) {
            proof_.misfits.emplace_back("There is no room for the caption.");
            return;
        }
        proof_.panelsSize.rheight() -= qRound(height);
        double top = proof_.panelsSize.height() + type.em() / 3;
        for (const QString& line : lines) {
            proof_.caption.push_back({line, {type.em() / 2, top, type.widthOf(line), type.em()}});
            top += type.leading();
        }
    }

    void findLostWords() {
        QStringList lost = layout_.leftOut;
        for (Index index = 0; index < view().size(); ++index) {
            // Among the points of a plot, labels thin out as ticks do. In a table each one counts.
            if (view()[index].bare) {
                lost << placeLabels(view()[index], projectionOf(index), proof_.figure.styled.style).leftOut;
            }
        }
        std::vector<std::string> words;
        for (const QString& text : lost) {
            words.push_back(inQuotes(onOneLine(text.toStdString())));
        }
        say("There is no room for ", words);
    }

    void findCrampedPlots() {
        std::vector<std::string> tiny;
        std::vector<std::string> unnumbered;
        std::vector<std::string> slivers;
        for (Index index = 0; index < view().size(); ++index) {
            const Panel& panel = view()[index];
            const PlacedPanel& placed = layout_.panels[index];
            const QSizeF cells = cellsOnShow(panel, proof_.figure.styled);
            const double cellShape = placed.plot.width() / cells.width() / (placed.plot.height() / cells.height());
            if (isLettered(index) && std::min(placed.offered.width(), placed.offered.height()) < 2 * unitsPerEm) {
                tiny.push_back(nameOfPanel(panel));
            } else if (isWrittenOn(panel) && cellPointsOf(index) == 0) {
                unnumbered.push_back(nameOfPanel(panel));
            } else if (panel.squareCells && std::abs(std::log(cellShape)) > 0.1) {
                slivers.push_back(nameOfPanel(panel));
            }
        }
        say("There is too little room for the plot of ", tiny);
        say("There is no room for what is written on the cells of ", unnumbered);
        say("Square cells would leave only a sliver of ", slivers);
    }

    void say(const std::string& opening, std::vector<std::string> things) {
        constexpr Index mostNamed = 5;
        if (const Index count = things.size(); count > mostNamed) {
            things.resize(mostNamed);
            things.back() = join(count - mostNamed + 1, " more");
        }
        if (!things.empty()) {
            proof_.misfits.push_back(join(opening, formatAlternatives(things), "."));
        }
    }

    Proof proof_;
    QSize page_;
    PlotLayout layout_;
};

/// At the figure's own height, or else at the least that is enough, to the millimetre.
Setting settingOf(const Figure& figure) {
    if (figure.sizeCm.height() > 0) {
        return {figure, figure.sizeCm.height()};
    }
    const Setting tallest(figure, tallestCm);
    Setting best = tallest;
    int tooLowMm = 10;
    for (auto enoughMm = static_cast<int>(10 * tallestCm); enoughMm - tooLowMm > 1;) {
        const int middleMm = (tooLowMm + enoughMm) / 2;
        if (Setting setting(figure, middleMm / 10.0); setting.isHighEnough(tallest)) {
            best = std::move(setting);
            enoughMm = middleMm;
        } else {
            tooLowMm = middleMm;
        }
    }
    return best;
}

/// From the one that suits the width down to the least that prints well.
std::vector<double> typeSizesFor(const Figure& figure) {
    if (figure.typePoints) {
        return {*figure.typePoints};
    }
    // What is wider than a page of text is a slide or a poster, and is read from afar.
    constexpr double pointsPerCmBeyondPage = 0.63;
    std::vector<double> sizes{std::round(8 + pointsPerCmBeyondPage * std::max(0.0, figure.sizeCm.width() - 18))};
    constexpr double leastPoints = 6;
    while (sizes.back() > leastPoints) {
        sizes.push_back(sizes.back() - std::ceil(sizes.back() / 12));
    }
    return sizes;
}

/// The view as it is, and for a series also in rows that are evenly filled, the widest first.
std::vector<View> arrangementsOf(const Figure& figure) {
    const View& view = figure.styled.view;
    std::vector<View> arrangements{view};
    for (Index columns = view.size(); figure.reflows && columns > 0; --columns) {
        if (divideRoundingUp(view.size(), divideRoundingUp(view.size(), columns)) == columns) {
            arrangements.push_back(presented(view, {.columns = columns}));
        }
    }
    return arrangements;
}

} // namespace

Proof proofOf(const Figure& figure) {
    Figure trial = figure;
    trial.styled = forPaper(figure.styled);
    const std::vector<View> arrangements = arrangementsOf(trial);
    trial.reflows = false;
    // Where the height is free, another row costs nothing, so a series need not be narrow.
    const double leastWidthEms = figure.reflows && figure.sizeCm.height() == 0 ? 8 : 4;
    std::optional<Proof> fallback;
    for (const double points : typeSizesFor(figure)) {
        trial.typePoints = points;
        for (const View& view : arrangements) {
            trial.styled.view = view;
            const Setting setting = settingOf(trial);
            if (setting.isRoomy(leastWidthEms)) {
                return setting.proof();
            }
            const Index misfits = setting.proof().misfits.size();
            if (!fallback || misfits < fallback->misfits.size() ||
                (misfits == fallback->misfits.size() && fallback->figure.typePoints != points)) {
                fallback = setting.proof();
            }
        }
    }
    return fallback.value();
}

} // namespace tessera::ui
