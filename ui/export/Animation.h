#pragma once

#include "core/storage/codecs/Gif.h"
#include "ui/export/FigureContent.h"

namespace tessera::ui {

/// An animation in the making: the end of each iteration up to a position, or an even selection of them.
class Animation {
public:
    static constexpr double dpi = 144;

    Animation(const Steps& steps, Index lastPosition);

    [[nodiscard]] const std::vector<Index>& positions() const { return positions_; }
    /// One for each position, in order. Safe on any thread.
    void addFrame(const QImage& image);
    /// The GIF. No frame may follow.
    [[nodiscard]] std::string finish();

    /// The size of the file if its frames are like `samples`. Safe on any thread.
    [[nodiscard]] double estimatedBytes(const std::vector<QImage>& samples) const;

private:
    std::vector<Index> positions_;
    Index frames_ = 0;
    std::unique_ptr<GifEncoder> encoder_;
};

/// Draws the frames of an animation, all with the size and the type that suit its last one.
class FramePainter {
public:
    FramePainter(Composer composer, const Shot& last);

    [[nodiscard]] QImage operator()(const Shot& shot) const;
    /// Those of the last frame.
    [[nodiscard]] const std::vector<std::string>& misfits() const { return misfits_; }

private:
    Composer composer_;
    std::vector<std::string> misfits_;
};

} // namespace tessera::ui
