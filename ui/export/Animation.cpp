#include "ui/export/Animation.h"

#include "ui/plot/Proof.h"

#include <algorithm>

namespace tessera::ui {
namespace {

std::span<const std::uint32_t> pixelsOf(const QImage& image) {
    return {reinterpret_cast<const std::uint32_t*>(image.constBits()),
            static_cast<std::size_t>(image.sizeInBytes()) / sizeof(QRgb)};
}

} // namespace

Animation::Animation(const Steps& steps, Index lastPosition) {
    std::vector<Index> ends;
    for (Index position = 0; position <= lastPosition; ++position) {
        if (position == lastPosition || endsIteration(steps, position)) {
            ends.push_back(position);
        }
    }
    const Index count = std::min<Index>(ends.size(), 120);
    for (Index frame = 0; frame < count; ++frame) {
        positions_.push_back(ends[frame * (ends.size() - 1) / std::max<Index>(count - 1, 1)]);
    }
}

void Animation::addFrame(const QImage& image) {
    if (!encoder_) {
        encoder_ = std::make_unique<GifEncoder>(image.width(), image.height());
    }
    const double seconds =
        ++frames_ == positions_.size() ? 2.5 : std::clamp(6 / static_cast<double>(positions_.size()), 0.08, 0.6);
    encoder_->addFrame(pixelsOf(image), seconds);
}

std::string Animation::finish() {
    return encoder_->finish();
}

double Animation::estimatedBytes(const std::vector<QImage>& samples) const {
    double bytes = 0;
    for (const QImage& image : samples) {
        GifEncoder encoder(image.width(), image.height());
        encoder.addFrame(pixelsOf(image), 1);
        bytes += static_cast<double>(encoder.finish().size());
    }
    return bytes / static_cast<double>(samples.size()) * static_cast<double>(positions_.size());
}

FramePainter::FramePainter(Composer composer, const Shot& last) : composer_(std::move(composer)) {
    const Proof proof = proofOf(composer_.figureOf({last}));
    composer_.options.sizeCm = proof.figure.sizeCm;
    composer_.options.typePoints = proof.figure.typePoints;
    misfits_ = proof.misfits;
}

QImage FramePainter::operator()(const Shot& shot) const {
    return composer_.figureOf({shot}).image(Animation::dpi);
}

} // namespace tessera::ui
