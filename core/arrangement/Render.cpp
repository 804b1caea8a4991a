#include "core/arrangement/Render.h"

#include "core/arrangement/Filter.h"
#include "core/dsp/Condition.h"
#include "core/dsp/Sinc.h"
#include "core/dsp/Subsonics.h"
#include "core/kernels/Cells.h"

namespace tessera {
namespace {

Matrix readWithoutOffset(const Recording& recording, Range samples, float offset, const Context& context) {
    if (offset == 0) {
        return recording.read(samples, context);
    }
    const Range wider = samples.widened(offsetReachSamples, {0, recording.length()});
    Matrix read = recording.read(wider, context);
    for (Index channel = 0; channel < read.n_cols; ++channel) {
        subtractOffset(columnOf(read, channel), offset);
    }
    return read.rows(samples.begin - wider.begin, samples.end - wider.begin - 1);
}

/// The recording from `first` up to `end` in the mosaic's channels, with silence outside its length.
Matrix readPadded(const Recording& recording, SamplePlace first, SamplePlace end, float offset, Index channels,
                  const Context& context) {
    Matrix padded(static_cast<Index>(end - first), channels);
    const SamplePlace from = std::max<SamplePlace>(first, 0);
    const SamplePlace to = std::min(end, static_cast<SamplePlace>(recording.length()));
    if (from < to) {
        padded.rows(static_cast<Index>(from - first), static_cast<Index>(to - first - 1)) = withChannels(
            readWithoutOffset(recording, {static_cast<Index>(from), static_cast<Index>(to)}, offset, context),
            channels);
    }
    return padded;
}

/// The same without subsonics.
Matrix readFiltered(const Recording& recording, SamplePlace first, SamplePlace end, float offset, Index channels,
                    const SubsonicFilter& filter, const Context& context) {
    const auto margin = static_cast<SamplePlace>(filter.marginSamples());
    const auto length = static_cast<SamplePlace>(recording.length());
    const auto rowsBefore = [](SamplePlace place, SamplePlace firstRow, const Matrix& samples) {
        return static_cast<Index>(
            std::clamp<SamplePlace>(place - firstRow, 0, static_cast<SamplePlace>(samples.n_rows)));
    };
    // The filter would take a drop from an offset to the silence outside for a thump, so the offset goes on there.
    Matrix input = readPadded(recording, first - margin, end + margin, offset, channels, context);
    const auto meanOf = [&](SamplePlace from, SamplePlace to) {
        return Matrix(arma::mean(readPadded(recording, from, to, offset, channels, context), 0));
    };
    if (const Index early = rowsBefore(0, first - margin, input); early > 0) {
        input.head_rows(early).each_row() = meanOf(0, margin);
    }
    if (const Index late = input.n_rows - rowsBefore(length, first - margin, input); late > 0) {
        input.tail_rows(late).each_row() = meanOf(length - margin, length);
    }
    Matrix output = filter.apply(input, first - margin);
    for (Index channel = 0; channel < channels; ++channel) {
        std::fill_n(output.begin_col(channel), rowsBefore(0, first, output), 0.0F);
        std::fill(output.begin_col(channel) + rowsBefore(length, first, output), output.end_col(channel), 0.0F);
    }
    return output;
}

/// The grain's samples, counted from its start, before its envelope.
Matrix soundOfGrain(const Arrangement& arrangement, const Grain& grain, Range samples, const Context& context) {
    const Recording& recording = *arrangement.sounds->at(grain.sound).recording;
    const SamplePlace start = std::llround(grain.sourceSeconds * recording.rateHz());
    const double step = semitonesToRatio(grain.semitones) * recording.rateHz() / arrangement.rateHz;
    const auto placeOf = [&](Index sample) {
        return start + static_cast<SamplePlace>(static_cast<double>(sample) * step);
    };
    // A mono recording is filtered and resampled before it is doubled.
    const Index channels = std::min(arrangement.channels, recording.channels());
    const auto read = [&](SamplePlace from, SamplePlace to) {
        if (grain.keepsSubsonics) {
            return readPadded(recording, from, to, grain.offset, channels, context);
        }
        const SubsonicFilter highPass(step * arrangement.rateHz, grain.filter ? strictCutoffHz : mildCutoffHz);
        return readFiltered(recording, from, to, grain.offset, channels, highPass, context);
    };
    if (step == 1) {
        return withChannels(read(placeOf(samples.begin), placeOf(samples.end)), arrangement.channels);
    }
    const auto reader = SincReader::forStep(step);
    const auto reach = static_cast<SamplePlace>(reader->reachSamples());
    const SamplePlace first = placeOf(samples.begin) - reach;
    const Matrix source = read(first, placeOf(samples.end) + reach + 1);
    Matrix resampled = unfilledMatrix(samples.size(), source.n_cols);
    for (Index channel = 0; channel < source.n_cols; ++channel) {
        reader->read(source.colptr(channel) + reach, samples.begin, columnOf(resampled, channel));
    }
    return withChannels(std::move(resampled), arrangement.channels);
}

Vector envelopeOfGrain(const Grain& grain, Range samples, int rateHz) {
    Vector gains(samples.size());
    for (Index point = 1; point < grain.envelope.size(); ++point) {
        const EnvelopePoint from = grain.envelope[point - 1];
        const EnvelopePoint to = grain.envelope[point];
        const auto first = static_cast<Index>(std::llround(static_cast<double>(from.seconds) * rateHz));
        const auto end = static_cast<Index>(std::llround(static_cast<double>(to.seconds) * rateHz));
        const float slope = (to.gain - from.gain) / static_cast<float>(std::max<Index>(end - first, 1));
        for (Index sample = std::max(first, samples.begin); sample < std::min(end, samples.end); ++sample) {
            gains[sample - samples.begin] =
                grain.sign * (from.gain + slope * static_cast<float>(static_cast<SamplePlace>(sample - first)));
        }
    }
    return gains;
}

/// The grain's samples, counted from its start, that lie from `first` up to `end` of the mosaic.
Range samplesOfGrainIn(const Grain& grain, SamplePlace first, SamplePlace end, int rateHz) {
    const SamplePlace start = std::llround(grain.targetSeconds * rateHz);
    const SamplePlace length = std::llround(grain.seconds() * rateHz);
    return {static_cast<Index>(std::clamp<SamplePlace>(first - start, 0, length)),
            static_cast<Index>(std::clamp<SamplePlace>(end - start, 0, length))};
}

} // namespace

void addGrain(const Arrangement& arrangement, const Grain& grain, SignalExcerpt& mix, const Context& context) {
    const Range samples = samplesOfGrainIn(grain, mix.first, mix.end(), arrangement.rateHz);
    if (samples.size() == 0) {
        return;
    }
    context.throwIfCancelled();
    const Matrix sound = soundOfGrain(arrangement, grain, samples, context);
    const Vector envelope = envelopeOfGrain(grain, samples, arrangement.rateHz);
    const Index row =
        samples.begin + static_cast<Index>(std::llround(grain.targetSeconds * arrangement.rateHz) - mix.first);
    for (Index channel = 0; channel < arrangement.channels; ++channel) {
        kernels::multiplyAdd(sound.colptr(channel), envelope.memptr(),
                             columnOf(mix.samples, channel).subspan(row, samples.size()));
    }
}

struct Renderer::Group {
    const Filter* filter = nullptr;
    std::optional<FilterPass> pass;
    std::vector<const Grain*> grains;
};

Renderer::Renderer(const Arrangement& arrangement) : arrangement_(&arrangement) {
    for (const Grain& grain : arrangement.grains) {
        auto group = std::ranges::find(groups_, grain.filter.get(), &Group::filter);
        if (group == groups_.end()) {
            group = groups_.insert(groups_.end(), {grain.filter.get()});
        }
        if (grain.filter && !group->pass) {
            group->pass.emplace(*grain.filter, arrangement.rateHz);
        }
        group->grains.push_back(&grain);
    }
    // The order of a sum shows in its last bits, and must not depend on the grains elsewhere in the piece.
    std::ranges::stable_sort(groups_, {}, [](const Group& group) {
        return group.filter == nullptr ? std::numeric_limits<SamplePlace>::min() : group.filter->levelPoints.first;
    });
}

Renderer::~Renderer() = default;

Matrix Renderer::stretch(SamplePlace first, Index length, const Context& context) const {
    Matrix sum(length, arrangement_->channels);
    for (const Group& group : groups_) {
        const Index margin = group.pass ? group.pass->marginSamples() : 0;
        SignalExcerpt mix{first - static_cast<SamplePlace>(margin)};
        for (const Grain* grain : group.grains) {
            const SamplePlace end = mix.first + static_cast<SamplePlace>(length + 2 * margin);
            if (samplesOfGrainIn(*grain, mix.first, end, arrangement_->rateHz).size() > 0) {
                mix.samples.resize(length + 2 * margin, sum.n_cols);
                addGrain(*arrangement_, *grain, mix, context);
            }
        }
        if (!mix.samples.empty()) {
            sum += group.pass ? group.pass->apply(mix) : mix.samples;
        }
    }
    return sum;
}

Sound render(const Arrangement& arrangement, Context& context, std::optional<Range> within) {
    Sound sound{arrangement.rateHz, Matrix(arrangement.lengthSamples, arrangement.channels)};
    const Range samples = within.value_or(Range{0, sound.length()});
    const Renderer renderer(arrangement);
    context.forEachBlock(samples, Renderer::stretchSamples, [&](Range block) {
        sound.samples.rows(block.begin, block.end - 1) =
            renderer.stretch(static_cast<SamplePlace>(block.begin), block.size(), context);
    });
    return sound;
}

Arrangement withOnly(const Arrangement& arrangement, const std::vector<Index>& sounds) {
    Arrangement part{arrangement.rateHz, arrangement.channels, arrangement.lengthSamples, arrangement.sounds};
    std::ranges::copy_if(arrangement.grains, std::back_inserter(part.grains),
                         [&sounds](const Grain& grain) { return std::ranges::binary_search(sounds, grain.sound); });
    return part;
}

} // namespace tessera
