#pragma once

#include "core/io/Gif.h"
#include "core/run/Method.h"
#include "core/run/Session.h"
#include "ui/plot/Figure.h"

// What goes into a figure or an animation, for the window and the command line alike.

namespace tessera::ui {

/// Which panels a figure shows.
struct FigureChoice {
    /// Empty for all of them, or in a strip for the activations.
    std::string panel;
    /// Where given, a strip of the panel at these iterations.
    std::vector<double> iterations;
};

/// Reads "1, 5, 20". Throws a UsageError about --strip.
std::vector<double> parseIterations(const std::string& list);

/// The panels at `snapshot`, with their curves complete. Throws a UsageError for a panel or iteration that is not
/// there.
View chosenView(const Snapshot& snapshot, const Settings& options, const FigureChoice& choice);

/// The settings, and the position unless it is a strip's.
std::string captionFor(const Method& method, const Recipe& recipe, const Run& run, std::optional<Index> position);

/// An animation in the making: the end of each iteration up to a position, or an even selection of them.
class Animation {
public:
    static constexpr double dpi = 144;

    Animation(const Steps& steps, Index lastPosition);

    [[nodiscard]] const std::vector<Index>& positions() const { return positions_; }
    /// One for each position, in order. Safe on any thread.
    void addFrame(const QImage& image);
    void save(const std::filesystem::path& path);

private:
    std::vector<Index> positions_;
    Index frames_ = 0;
    std::unique_ptr<GifEncoder> encoder_;
};

/// Paints `figure` now, on Qt's thread. What it returns encodes and writes it, on any.
std::function<void()> prepareFigureFile(const Figure& figure, const std::filesystem::path& path);

} // namespace tessera::ui
