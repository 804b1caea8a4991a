#pragma once

#include "core/base/Index.h"

#include <cstdint>
#include <memory>
#include <span>
#include <string>

struct GifFileType;

namespace tessera {

/// Builds a looping GIF in memory, a frame at a time.
class GifEncoder {
public:
    GifEncoder(int widthPixels, int heightPixels);
    ~GifEncoder();
    GifEncoder(const GifEncoder&) = delete;
    GifEncoder& operator=(const GifEncoder&) = delete;

    /// `pixels` are 0xRRGGBB, row by row from the top. Each frame gets its own 256 colours.
    void addFrame(std::span<const std::uint32_t> pixels, double seconds);
    /// The file's bytes. No frame may follow.
    std::string finish();

private:
    int widthPixels_;
    int heightPixels_;
    std::string bytes_;
    GifFileType* file_;
};

} // namespace tessera
