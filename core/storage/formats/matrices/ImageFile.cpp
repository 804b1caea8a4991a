#include "core/base/Matrix.h"
#include "core/base/Text.h"
#include "core/storage/formats/matrices/MatrixFormats.h"
#include "core/storage/formats/matrices/MatrixLimits.h"

#include <charconv>
#include <png.h>
#include <set>
#include <turbojpeg.h>

namespace tessera {
namespace {

bool isPng(std::string_view bytes) {
    return bytes.starts_with("\x89PNG");
}

bool isJpeg(std::string_view bytes) {
    return bytes.starts_with("\xff\xd8\xff");
}

constexpr std::string_view whiteSpace = " \t\r\n";

/// A label such as "P2" may begin a table too, but no line break follows it there.
bool isNetpbm(std::string_view bytes) {
    const bool binary = bytes.starts_with("P5") || bytes.starts_with("P6");
    return (binary || bytes.starts_with("P2") || bytes.starts_with("P3")) && bytes.size() > 3 &&
           (bytes[2] == '\n' || bytes[2] == '\r' || (bytes[2] == ' ' && bytes[3] >= '1' && bytes[3] <= '9'));
}

BadMatrix damagedImage(const std::string& detail) {
    return {join("the image is damaged (", onOneLine(detail), ")"), "Save it again."};
}

/// `samples` go row by row, with one or three for each pixel.
template <typename Sample>
Matrix greyLevelsOf(const std::vector<Sample>& samples, ImageSize size) {
    const bool coloured = samples.size() > size.width * size.height;
    Matrix sideways = unfilledMatrix(size.width, size.height);
    for (Index pixel = 0; pixel < sideways.n_elem; ++pixel) {
        // The weights of luma in ITU-R BT.601, which JPEG uses too.
        sideways[pixel] = static_cast<float>(coloured ? 0.299 * samples[3 * pixel] + 0.587 * samples[3 * pixel + 1] +
                                                            0.114 * samples[3 * pixel + 2]
                                                      : samples[pixel]);
    }
    return sideways.t();
}

/// What is transparent comes out white at 8 bits, as on a page, and black at 16.
template <typename Sample>
Matrix finishPng(png_image& image) {
    std::vector<Sample> samples(Index{image.width} * image.height * PNG_IMAGE_PIXEL_CHANNELS(image.format));
    const png_color white{255, 255, 255};
    if (png_image_finish_read(&image, &white, samples.data(), 0, nullptr) == 0) {
        throw damagedImage(std::data(image.message));
    }
    return greyLevelsOf(samples, {image.width, image.height});
}

Matrix readPng(const std::string& bytes) {
    png_image image{.version = PNG_IMAGE_VERSION};
    const std::unique_ptr<png_image, decltype(&png_image_free)> release(&image, png_image_free);
    if (png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()) == 0) {
        throw damagedImage(std::data(image.message));
    }
    requireMatrixSize(image.height, image.width);
    // Asking for the file's own depth keeps its numbers as they are.
    image.format &= PNG_FORMAT_FLAG_COLOR | PNG_FORMAT_FLAG_LINEAR;
    return (image.format & PNG_FORMAT_FLAG_LINEAR) != 0 ? finishPng<std::uint16_t>(image)
                                                        : finishPng<std::uint8_t>(image);
}

Matrix readJpeg(const std::string& bytes) {
    const std::unique_ptr<void, decltype(&tjDestroy)> decoder(tjInitDecompress(), tjDestroy);
    const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
    int width = 0;
    int height = 0;
    int subsampling = 0;
    int colourSpace = 0;
    if (tjDecompressHeader3(decoder.get(), data, bytes.size(), &width, &height, &subsampling, &colourSpace) != 0) {
        throw damagedImage(tjGetErrorStr2(decoder.get()));
    }
    const ImageSize size{static_cast<Index>(width), static_cast<Index>(height)};
    requireMatrixSize(size.height, size.width);
    std::vector<unsigned char> samples(size.width * size.height);
    if (tjDecompress2(decoder.get(), data, bytes.size(), samples.data(), width, 0, height, TJPF_GRAY,
                      TJFLAG_LIMITSCANS) != 0) {
        throw damagedImage(tjGetErrorStr2(decoder.get()));
    }
    return greyLevelsOf(samples, size);
}

/// Takes a number off the text of a Netpbm file, and the space and comments before it.
std::uint32_t takeNetpbmNumber(std::string_view& text) {
    while (!text.empty() && (text.front() == '#' || whiteSpace.find(text.front()) != std::string_view::npos)) {
        text.remove_prefix(text.front() == '#' ? std::min(text.find_first_of("\r\n"), text.size()) : 1);
    }
    std::uint32_t number = 0;
    const auto [end, failure] = std::from_chars(text.begin(), text.end(), number);
    if (failure != std::errc()) {
        throw damagedImage("a number is missing");
    }
    text.remove_prefix(static_cast<std::size_t>(end - text.begin()));
    return number;
}

/// The classic collections of faces come as PGM.
Matrix readNetpbm(std::string_view bytes) {
    const bool binary = bytes[1] >= '5';
    const Index channels = bytes[1] == '3' || bytes[1] == '6' ? 3 : 1;
    bytes.remove_prefix(2);
    const ImageSize size{takeNetpbmNumber(bytes), takeNetpbmNumber(bytes)};
    const bool wide = takeNetpbmNumber(bytes) > 255;
    requireMatrixSize(size.height, size.width);
    const Index count = size.width * size.height * channels;
    if (bytes.size() <= count * (wide || !binary ? 2 : 1) - (binary ? 0 : 1)) {
        throw damagedImage("it ends before its last pixel");
    }
    // One byte of space ends the header.
    const auto byteAt = [&bytes](Index at) -> std::uint32_t { return static_cast<unsigned char>(bytes[1 + at]); };
    std::vector<std::uint32_t> samples(count);
    for (Index sample = 0; sample < count; ++sample) {
        if (binary) {
            samples[sample] = wide ? 256 * byteAt(2 * sample) + byteAt(2 * sample + 1) : byteAt(sample);
        } else {
            samples[sample] = takeNetpbmNumber(bytes);
        }
    }
    return greyLevelsOf(samples, size);
}

/// libpng would have to decode the pixels and encode them again, so the chunks are copied here.
std::string pngWithoutMetadata(std::string_view bytes) {
    const std::set<std::string_view> drawn{"IHDR", "PLTE", "tRNS", "gAMA", "cHRM",
                                           "sRGB", "iCCP", "sBIT", "IDAT", "IEND"};
    constexpr Index signatureBytes = 8;
    constexpr Index bytesAroundChunk = 12;
    std::string kept(bytes.substr(0, signatureBytes));
    for (Index at = signatureBytes; at + bytesAroundChunk <= bytes.size();) {
        const Index length = bytesAroundChunk + png_get_uint_32(reinterpret_cast<png_const_bytep>(&bytes[at]));
        const std::string_view type = bytes.substr(at + 4, 4);
        kept += drawn.contains(type) ? bytes.substr(at, length) : "";
        at = type == "IEND" ? bytes.size() : at + length;
    }
    return kept;
}

std::string jpegWithoutMetadata(std::string_view bytes) {
    const std::unique_ptr<void, decltype(&tjDestroy)> copier(tjInitTransform(), tjDestroy);
    tjtransform copy{.op = TJXOP_NONE, .options = TJXOPT_COPYNONE};
    unsigned char* made = nullptr;
    unsigned long size = 0;
    const int status = tjTransform(copier.get(), reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), 1,
                                   &made, &size, &copy, 0);
    const std::unique_ptr<unsigned char, decltype(&tjFree)> owner(made, tjFree);
    if (status != 0 && tjGetErrorCode(copier.get()) == TJERR_FATAL) {
        throw Error(join("A JPEG picture is damaged (", tjGetErrorStr2(copier.get()), "). Save it again."));
    }
    return {reinterpret_cast<const char*>(made), size};
}

} // namespace

std::string withoutMetadata(std::string bytes) {
    if (isPng(bytes)) {
        return pngWithoutMetadata(bytes);
    }
    return isJpeg(bytes) ? jpegWithoutMetadata(bytes) : std::move(bytes);
}

bool isImage(std::string_view firstBytes) {
    return isPng(firstBytes) || isJpeg(firstBytes) || isNetpbm(firstBytes);
}

Matrix readImage(const InputFile& file) {
    // Three samples of 16 bits for each pixel, with no compression.
    const std::string bytes = file.readAll(6 * mostMatrixCells, "picture");
    if (isPng(bytes)) {
        return readPng(bytes);
    }
    if (isJpeg(bytes)) {
        return readJpeg(bytes);
    }
    return isNetpbm(bytes) ? readNetpbm(bytes) : throw damagedImage("it changed while it was read");
}

} // namespace tessera
