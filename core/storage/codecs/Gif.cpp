#include "core/storage/codecs/Gif.h"

#include "core/base/Error.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <gif_lib.h>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tessera {
namespace {

constexpr int paletteSize = 256;

void requireEncoded(int status) {
    if (status != GIF_OK) {
        throw Error("The animation cannot be encoded. Try a smaller size.");
    }
}

GifColorType channelsOf(std::uint32_t pixel) {
    return {static_cast<GifByteType>(pixel >> 16U), static_cast<GifByteType>(pixel >> 8U),
            static_cast<GifByteType>(pixel)};
}

int squaredDistance(GifColorType a, GifColorType b) {
    const auto squared = [](int difference) { return difference * difference; };
    return 2 * squared(a.Red - b.Red) + 4 * squared(a.Green - b.Green) + squared(a.Blue - b.Blue);
}

/// A plot has few colours, and its flat areas must keep theirs exactly, or they would flicker from frame to frame.
/// So the palette takes real colours: each time the one that is worst served, weighted by how common it is.
std::vector<GifPixelType> quantise(std::span<const std::uint32_t> pixels,
                                   std::array<GifColorType, paletteSize>& palette) {
    struct Colour {
        GifColorType value{};
        double weight = 0;
        int distance = 1 << 20;
        GifPixelType nearest = 0;
    };
    std::unordered_map<std::uint32_t, Index> numbers;
    std::vector<Colour> colours;
    for (const std::uint32_t pixel : pixels) {
        const auto [entry, isNew] = numbers.try_emplace(pixel, colours.size());
        if (isNew) {
            colours.push_back({channelsOf(pixel)});
        }
        ++colours[entry->second].weight;
    }
    for (Index slot = 0; slot < palette.size(); ++slot) {
        palette[slot] =
            std::ranges::max(colours, {}, [](const Colour& colour) { return colour.weight * colour.distance; }).value;
        for (Colour& colour : colours) {
            if (const int distance = squaredDistance(colour.value, palette[slot]); distance < colour.distance) {
                colour.distance = distance;
                colour.nearest = static_cast<GifPixelType>(slot);
            }
        }
    }
    std::vector<GifPixelType> indexed(pixels.size());
    std::ranges::transform(pixels, indexed.begin(),
                           [&](std::uint32_t pixel) { return colours[numbers[pixel]].nearest; });
    return indexed;
}

int append(GifFileType* file, const GifByteType* bytes, int count) {
    static_cast<std::string*>(file->UserData)->append(bytes, bytes + count);
    return count;
}

} // namespace

GifEncoder::GifEncoder(int widthPixels, int heightPixels)
    : widthPixels_(widthPixels), heightPixels_(heightPixels), file_(EGifOpen(&bytes_, append, nullptr)) {
    if (file_ == nullptr) {
        throw std::bad_alloc();
    }
    EGifSetGifVersion(file_, true);
    constexpr std::array<GifByteType, 3> forEver{1, 0, 0};
    requireEncoded(EGifPutScreenDesc(file_, widthPixels, heightPixels, 8, 0, nullptr));
    requireEncoded(EGifPutExtensionLeader(file_, APPLICATION_EXT_FUNC_CODE));
    requireEncoded(EGifPutExtensionBlock(file_, 11, "NETSCAPE2.0"));
    requireEncoded(EGifPutExtensionBlock(file_, forEver.size(), forEver.data()));
    requireEncoded(EGifPutExtensionTrailer(file_));
}

GifEncoder::~GifEncoder() {
    EGifCloseFile(file_, nullptr);
}

void GifEncoder::addFrame(std::span<const std::uint32_t> pixels, double seconds) {
    std::array<GifColorType, paletteSize> palette{};
    std::vector<GifPixelType> indexed = quantise(pixels, palette);
    const GraphicsControlBlock timing{DISPOSE_DO_NOT, false, static_cast<int>(std::lround(100 * seconds)),
                                      NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&timing, extension.data());
    requireEncoded(EGifPutExtension(file_, GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));
    const ColorMapObject colours{paletteSize, 8, false, palette.data()};
    requireEncoded(EGifPutImageDesc(file_, 0, 0, widthPixels_, heightPixels_, false, &colours));
    requireEncoded(EGifPutLine(file_, indexed.data(), static_cast<int>(indexed.size())));
}

std::string GifEncoder::finish() {
    requireEncoded(EGifCloseFile(std::exchange(file_, nullptr), nullptr));
    return std::move(bytes_);
}

} // namespace tessera
