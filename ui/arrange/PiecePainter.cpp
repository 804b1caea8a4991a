#include "ui/arrange/PiecePainter.h"

#include "core/base/Text.h"
#include "core/piece/Sections.h"
#include "ui/Strings.h"
#include "ui/arrange/Labels.h"

#include <QPainter>
#include <QPalette>

namespace tessera::ui {
namespace {

QColor withAlpha(QColor colour, int alpha) {
    colour.setAlpha(alpha);
    return colour;
}

class PiecePainter {
public:
    PiecePainter(QPainter& painter, const PiecePicture& picture, const PieceLayout& layout, const PlotStyle& style,
                 const QPalette& palette)
        : painter_(painter), picture_(picture), layout_(layout), style_(style), palette_(palette) {}

    void paint() {
        const QRect timed = layout_.ruler | layout_.curve;
        painter_.fillRect(QRect(QPoint(), timed.bottomRight()), palette_.window());
        painter_.fillRect(layout_.target | layout_.curve, style_.paper());
        paintNames();
        painter_.setClipRect(timed);
        paintRuler();
        paintBars();
        paintTarget();
        paintSections();
        paintCurve();
        if (picture_.selectedSeconds) {
            painter_.fillRect(layout_.stretchIn(timed, *picture_.selectedSeconds),
                              withAlpha(palette_.highlight().color(), 45));
        }
        painter_.setClipRect(layout_.lanes);
        paintLanes();
        paintSelectedGrain();
        painter_.setClipping(false);
        for (const QRect& row : {layout_.sections, layout_.target, layout_.lanes, layout_.curve}) {
            painter_.fillRect(0, row.top(), timed.right() + 1, 1, palette_.mid());
        }
        painter_.fillRect(timed.left() - 1, 0, 1, timed.height(), palette_.mid());
    }

private:
    void write(const QRectF& box, const QString& text, const QColor& colour, Qt::Alignment alignment = Qt::AlignLeft,
               Qt::TextElideMode elide = Qt::ElideRight) {
        painter_.setPen(colour);
        painter_.drawText(box, static_cast<int>(alignment | Qt::AlignVCenter),
                          painter_.fontMetrics().elidedText(text, elide, static_cast<int>(box.width())));
    }

    [[nodiscard]] static QRect nameBoxOf(const QRect& row) { return {8, row.top(), row.left() - 14, row.height()}; }

    [[nodiscard]] Range visibleLanes() const {
        const Index count = picture_.lanes->all().size();
        return {std::min(layout_.laneAt(layout_.lanes.top()), count),
                std::min(layout_.laneAt(layout_.lanes.bottom()) + 1, count)};
    }

    void paintNames() {
        write(nameBoxOf(layout_.sections), "Sections", style_.faintInk());
        write(nameBoxOf(layout_.target), "Target", style_.faintInk());
        write(nameBoxOf(layout_.curve), toQt(picture_.drawn->label), style_.faintInk());
        painter_.setClipRect(0, layout_.lanes.top(), layout_.lanes.left(), layout_.lanes.height());
        const Range lanes = visibleLanes();
        for (Index number = lanes.begin; number < lanes.end; ++number) {
            const Lanes::Lane& lane = picture_.lanes->all()[number];
            const QRect box = nameBoxOf(layout_.laneRect(number));
            painter_.fillRect(0, box.top() + 1, 4, box.height() - 2, colourOfSound(style_, lane.number));
            const std::string stem = std::filesystem::path(lane.sound.name()).stem().string();
            const bool inView = std::ranges::any_of(
                lane.clips, [this](const Lanes::Clip& clip) { return overlap(clip.seconds, layout_.visibleSeconds); });
            write(box, toQt(onOneLine(stem)), inView ? style_.ink() : withAlpha(style_.faintInk(), 150), Qt::AlignLeft,
                  Qt::ElideMiddle);
        }
    }

    void paintRuler() {
        const double leastSeconds = 5 * painter_.fontMetrics().height() * layout_.secondsPerPixel();
        constexpr std::array steps{0.01, 0.02, 0.05, 0.1,  0.2,  0.5,   1.0,  2.0,
                                   5.0,  10.0, 15.0, 30.0, 60.0, 120.0, 300.0};
        const auto* fitting = std::ranges::lower_bound(steps, leastSeconds);
        const double step = fitting == steps.end() ? 600 * std::ceil(leastSeconds / 600) : *fitting;
        const int decimals = static_cast<int>(step < 1) + static_cast<int>(step < 0.1);
        for (auto tick = std::llround(layout_.visibleSeconds.low / step - 0.5);
             tick * step < layout_.visibleSeconds.high; ++tick) {
            const QRectF box = layout_.stretchIn(layout_.ruler, {tick * step, (tick + 1) * step});
            const QString label = clockText(tick * step, decimals);
            painter_.fillRect(QRectF(std::round(box.left()), box.bottom() - 6, 1, 6), style_.faintInk());
            if (box.left() >= layout_.ruler.left() - 1 &&
                box.left() + 4 + painter_.fontMetrics().horizontalAdvance(label) < layout_.ruler.right()) {
                write(box.adjusted(4, 0, 0, 0), label, style_.faintInk());
            }
        }
    }

    /// Every bar, or every second, fourth or eighth where they would crowd.
    void paintBars() {
        if (picture_.overview == nullptr || picture_.overview->barSeconds.size() < 2) {
            return;
        }
        const std::vector<double>& bars = picture_.overview->barSeconds;
        const double barPixels = (bars.back() - bars.front()) / (bars.size() - 1) / layout_.secondsPerPixel();
        const int line = painter_.fontMetrics().height();
        const auto every = static_cast<Index>(std::exp2(std::max(0.0, std::ceil(std::log2(2 * line / barPixels)))));
        for (Index bar = 0; bar < bars.size(); bar += every) {
            const double x = std::round(layout_.xOf(bars[bar]));
            painter_.fillRect(QRectF(x, layout_.target.top(), 1, layout_.lanes.bottom() - layout_.target.top()),
                              withAlpha(style_.ink(), 26));
            if (x >= layout_.target.left() && x + 1.5 * line < layout_.target.right()) {
                write({x + 3, layout_.target.top() + 1.0, 2.0 * line, 1.0 * line}, QString::number(bar + 1),
                      style_.faintInk());
            }
        }
    }

    void paintTarget() {
        if (picture_.overview == nullptr || picture_.overview->peaks.empty()) {
            return;
        }
        const std::vector<float>& peaks = picture_.overview->peaks;
        const int numbers = picture_.overview->barSeconds.size() < 2 ? 3 : painter_.fontMetrics().height();
        const QRectF row = layout_.target.adjusted(0, numbers, 0, -2);
        const double scale = row.height() / std::max(std::ranges::max(peaks), 1e-6F);
        const auto peakAt = [&](int x) {
            return static_cast<Index>(std::max(layout_.secondsAt(x), 0.0) / picture_.overview->secondsPerPeak);
        };
        for (int x = layout_.target.left(); x <= layout_.target.right() && peakAt(x) < peaks.size(); ++x) {
            const Index end = std::clamp<Index>(peakAt(x + 1), peakAt(x) + 1, peaks.size());
            const double height =
                std::max(1.0, scale * *std::max_element(peaks.data() + peakAt(x), peaks.data() + end));
            painter_.fillRect(QRectF(x, row.center().y() - height / 2, 1, height), style_.faintInk());
        }
    }

    void paintSections() {
        if (picture_.piece.sections.empty()) {
            write(layout_.sections.adjusted(8, 0, 0, 0), "Double-click here to start a section", style_.faintInk());
        }
        for (const Section& section : picture_.piece.sections) {
            const Interval seconds = secondsOfSection(picture_.piece, section, picture_.seconds);
            const QRectF box = layout_.stretchIn(layout_.sections, seconds);
            const bool selected = section.id == picture_.selectedSection;
            const QRectF shown = box.intersected(layout_.sections);
            painter_.fillRect(shown, selected ? palette_.alternateBase() : palette_.button());
            write(shown.adjusted(7, 0, -3, 0), toQt(onOneLine(section.name)) + (section.locked ? " (locked)" : ""),
                  style_.ink());
            if (selected) {
                painter_.fillRect(shown.adjusted(0, shown.height() - 2, 0, 0), palette_.highlight());
            }
            if (section.locked) {
                painter_.fillRect(layout_.stretchIn(layout_.lanes, seconds).intersected(layout_.lanes),
                                  QBrush(withAlpha(style_.ink(), 34), Qt::BDiagPattern));
            }
            if (section.startSeconds > 0) {
                painter_.fillRect(QRectF(std::round(box.left()), box.top(), 1, layout_.curve.bottom() - box.top()),
                                  style_.faintInk());
            }
        }
    }

    void paintCurve() {
        const std::vector<CurvePoint>& curve = picture_.piece.curve;
        const Interval range = picture_.drawn->range;
        const auto pixelOf = [&](double seconds, double value) {
            return QPointF(layout_.xOf(seconds), layout_.yOfCurve((value - range.low) / range.length()));
        };
        QPolygonF line{pixelOf(0, curve.empty() ? picture_.levelValue : curve.front().value)};
        for (const CurvePoint& point : curve) {
            line << pixelOf(point.seconds, point.value);
        }
        line << QPointF(std::max(layout_.xOf(picture_.seconds), line.back().x()), line.back().y());
        if (curve.empty()) {
            const bool high = picture_.levelValue > range.low + range.length() / 2;
            const int half = layout_.curve.height() / 2;
            write(layout_.curve.adjusted(8, high ? half : 0, 0, high ? 0 : -half),
                  "Click here to draw the " + toQt(lowerCase(picture_.drawn->label)) + " over time", style_.faintInk());
        }
        painter_.setRenderHint(QPainter::Antialiasing);
        painter_.setPen(QPen(curve.empty() ? withAlpha(style_.faintInk(), 120) : palette_.highlight().color(), 1.5));
        painter_.drawPolyline(line);
        painter_.setBrush(style_.paper());
        for (const CurvePoint& point : curve) {
            painter_.drawEllipse(pixelOf(point.seconds, point.value), 4, 4);
        }
        painter_.setRenderHint(QPainter::Antialiasing, false);
    }

    [[nodiscard]] QRect clipRect(Index lane, Interval seconds) const {
        const QRect row = layout_.laneRect(lane);
        const auto left = static_cast<int>(layout_.xOf(seconds.low));
        return {left, row.top() + 2, std::max(static_cast<int>(layout_.xOf(seconds.high)) - left, 1), row.height() - 3};
    }

    /// A clip with room for it shows its envelope and its transposition.
    void paintClip(const QRect& box, const KeptGrain& kept, const QColor& colour) {
        constexpr int leastDetailedPixels = 8;
        const bool off = kept.levelDb <= KeptGrain::offDb;
        painter_.fillRect(box,
                          off || box.width() >= leastDetailedPixels ? withAlpha(colour, 70) : withAlpha(colour, 220));
        if (!off && box.width() >= leastDetailedPixels) {
            const std::vector<EnvelopePoint>& envelope = kept.grain.envelope;
            const float highest = std::max(std::ranges::max(envelope, {}, &EnvelopePoint::gain).gain, 1e-20F);
            const double offset = box.left() - layout_.xOf(soundingSecondsOf(kept.grain).low);
            QPolygonF shape{QPointF(box.left(), box.bottom() + 1)};
            for (const EnvelopePoint& point : envelope) {
                shape << QPointF(
                    std::max<double>(offset + layout_.xOf(kept.grain.targetSeconds + point.seconds), box.left()),
                    box.bottom() + 1 - box.height() * point.gain / highest);
            }
            shape << QPointF(shape.back().x(), box.bottom() + 1);
            painter_.setPen(Qt::NoPen);
            painter_.setBrush(withAlpha(colour, 200));
            painter_.setRenderHint(QPainter::Antialiasing);
            painter_.drawPolygon(shape);
            painter_.setRenderHint(QPainter::Antialiasing, false);
        }
        if (kept.pinned) {
            painter_.fillRect(box.left(), box.top() - 1, std::max(box.width(), 3), 3, style_.ink());
        }
    }

    void paintLanes() {
        const Range lanes = visibleLanes();
        for (Index number = lanes.begin; number < lanes.end; ++number) {
            const Lanes::Lane& lane = picture_.lanes->all()[number];
            const QRect row = layout_.laneRect(number);
            painter_.fillRect(row.left(), row.bottom() + 1, row.width(), 1, withAlpha(style_.ink(), 16));
            const QColor colour = colourOfSound(style_, lane.number);
            QRect last;
            for (const Lanes::Clip& clip : lane.clips) {
                if (!overlap(clip.seconds, layout_.visibleSeconds)) {
                    continue;
                }
                // In a long piece, many clips fall on the same pixel.
                if (const QRect box = clipRect(number, clip.seconds);
                    std::exchange(last, box) != box || clip.grain->pinned) {
                    paintClip(box, *clip.grain, colour);
                }
            }
        }
    }

    void paintSelectedGrain() {
        if (!picture_.selectedGrain) {
            return;
        }
        const Grain& grain = picture_.selectedGrain->grain;
        const Interval own = soundingSecondsOf(grain);
        const QRect box = clipRect(picture_.lanes->laneOf(grain.sound),
                                   {own.low + picture_.draggedSeconds, own.high + picture_.draggedSeconds});
        if (picture_.draggedSeconds != 0) {
            paintClip(box, *picture_.selectedGrain, colourOfSound(style_, grain.sound));
        }
        painter_.setBrush(Qt::NoBrush);
        painter_.setPen(QPen(style_.ink(), 2, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
        painter_.drawRect(box.adjusted(-1, -1, 1, 1));
    }

    QPainter& painter_;
    const PiecePicture& picture_;
    const PieceLayout& layout_;
    const PlotStyle& style_;
    const QPalette& palette_;
};

} // namespace

void paintPiece(QPainter& painter, const PiecePicture& picture, const PieceLayout& layout, const PlotStyle& style,
                const QPalette& palette) {
    PiecePainter(painter, picture, layout, style, palette).paint();
}

QColor colourOfSound(const PlotStyle& style, Index number) {
    return style.colour(number % highlightColour);
}

} // namespace tessera::ui
