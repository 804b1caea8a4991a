#include "core/methods/mosaic/SourceCanvas.h"

#include "core/base/Units.h"

#include <algorithm>

namespace tessera::mosaic {
namespace {

Interval spanning(double one, double other) {
    return {std::min(one, other), std::max(one, other)};
}

/// Its length is not positive when they have nothing in common.
Interval widenedTo(Interval stretch, double leastLength) {
    const double lacking = std::max(leastLength - stretch.length(), 0.0);
    return {stretch.low - lacking / 2, stretch.high + lacking / 2};
}

/// What lies in `to` as `stretch` does in `from`.
Interval carriedOver(Interval stretch, Interval from, Interval to) {
    const double scale = to.length() / from.length();
    return {to.low + (stretch.low - from.low) * scale, to.low + (stretch.high - from.low) * scale};
}

/// A drag that is far too steep or too flat for any transposition, as most are over a large library, asks for none.
int semitonesOfSlope(const Gesture& gesture, int mostSemitones) {
    const double semitones =
        std::round(12 * std::log2((gesture.to.y - gesture.from.y) / (gesture.to.x - gesture.from.x)));
    return std::abs(semitones) <= mostSemitones ? static_cast<int>(semitones) : 0;
}

} // namespace

std::vector<std::pair<SoundPlace, PaintStroke>> SourceCanvas::strokesOf(const Gesture& gesture) const {
    const Gesture::Point& from = gesture.from;
    const Interval dragged = xAxis.commonPart(widenedTo(spanning(from.x, gesture.to.x), frameSeconds));
    std::vector<std::pair<SoundPlace, PaintStroke>> strokes;
    const auto add = [&](const Strip& strip, Interval x, Interval y, int semitones) {
        // A sliver would not outlast the rounding of its ends.
        if (std::min(x.length(), y.length()) > frameSeconds / 100) {
            strokes.push_back({strip.sound,
                               {gesture.erases,
                                {x.low + targetStartSeconds, x.high + targetStartSeconds},
                                carriedOver(y, strip.onAxis, strip.fileSeconds),
                                strip.semitones + semitones,
                                afterIterations}});
        }
    };
    for (const Strip& strip : strips) {
        if (gesture.erases) {
            add(strip, dragged, strip.onAxis.commonPart(widenedTo(spanning(from.y, gesture.to.y), frameSeconds)), 0);
        } else if (from.y >= strip.onAxis.low && from.y < strip.onAxis.high) {
            const int semitones = semitonesOfSlope(gesture, slopeSemitones);
            const Interval unitX{from.x, from.x + 1};
            const Interval unitY{from.y, from.y + semitonesToRatio(semitones)};
            const Interval x = dragged.commonPart(carriedOver(strip.onAxis, unitY, unitX));
            add(strip, x, carriedOver(x, unitX, unitY), semitones);
        }
    }
    return strokes;
}

std::optional<SourceCanvas::Placement> SourceCanvas::placementOf(const SoundPlace& sound,
                                                                 const PaintStroke& stroke) const {
    const Strip* nearest = nullptr;
    const auto distanceOf = [&stroke](const Strip& strip) { return std::abs(strip.semitones - stroke.semitones); };
    for (const Strip& strip : strips) {
        if (strip.sound == sound && (nearest == nullptr || distanceOf(strip) < distanceOf(*nearest))) {
            nearest = &strip;
        }
    }
    if (nearest == nullptr || (stroke.erases && distanceOf(*nearest) > 0)) {
        return std::nullopt;
    }
    const Interval x{stroke.targetSeconds.low - targetStartSeconds, stroke.targetSeconds.high - targetStartSeconds};
    Interval y = carriedOver(stroke.sourceSeconds, nearest->fileSeconds, nearest->onAxis);
    if (!stroke.erases) {
        y.high = y.low + x.length() * semitonesToRatio(std::clamp(stroke.semitones, -slopeSemitones, slopeSemitones));
    }
    return Placement{x, y, nearest->onAxis};
}

std::vector<Mark> SourceCanvas::outlineOf(const Gesture& gesture) const {
    if (gesture.erases) {
        return {{spanning(gesture.from.x, gesture.to.x), spanning(gesture.from.y, gesture.to.y)}};
    }
    std::vector<Mark> marks;
    for (const auto& [sound, stroke] : strokesOf(gesture)) {
        if (const auto placement = placementOf(sound, stroke)) {
            marks.push_back({placement->x, placement->y});
            marks.push_back({placement->x, placement->y, Mark::Shape::Line});
        }
    }
    return marks;
}

void SourceCanvas::paint(const Gesture& gesture, Recipe& recipe) const {
    for (const auto& [sound, stroke] : strokesOf(gesture)) {
        Edit edit = recipe.editOf(sound);
        edit.painted.push_back(stroke);
        recipe.setEdit(sound, std::move(edit));
    }
}

} // namespace tessera::mosaic
