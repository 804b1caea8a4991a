#include "core/methods/mosaic/live/Performance.h"

#include "core/arrangement/Render.h"
#include "core/dsp/Condition.h"
#include "core/kernels/Cells.h"
#include "core/methods/mosaic/live/LiveMosaic.h"

namespace tessera::mosaic::live {
namespace {

constexpr Index framesPerReport = 32;

/// A page cache for a pass that may wait for the disk.
class PatientPageCache {
public:
    PatientPageCache(const Problem& problem, const Timing& timing) : problem_(problem), timing_(timing) {}

    const PageCache& holding(std::span<const Voice> voices, Index frame, const Context& context) {
        for (const Voice& voice : voices) {
            if (PageCache::Slot* slot = pageCache_.find(voice.row)) {
                slot->lastWantedFrame = frame;
                continue;
            }
            const auto entry =
                pages_.try_emplace(Page::firstFor(voice.row), problem_, timing_, voice.row, context).first;
            if (const Page* removed = pageCache_.put(entry->second, frame)) {
                pages_.erase(Row(removed->first));
            }
        }
        return pageCache_;
    }

private:
    const Problem& problem_;
    const Timing& timing_;
    std::map<Row, Page> pages_;
    PageCache pageCache_;
};

/// The target in mono, from its first frame to the end of its last one's hop. That reaches a little beyond a trim.
Matrix inputOf(const Problem& problem, const Timing& timing, Range frames, Context& context) {
    Arrangement target = problem.material().arrangedTarget();
    target.grains.front().targetSeconds = -static_cast<double>(frames.begin) * problem.hopSeconds();
    target.lengthSamples = timing.startOf(frames.size());
    return mixToMono(render(target, context).samples);
}

std::vector<float> levelsOf(const Matrix& input, const Timing& timing) {
    OffsetRemover offset(timing.rateHz);
    LevelFollower follower(timing);
    std::vector<float> levels;
    levels.reserve(input.n_elem);
    for (const float sample : input) {
        levels.push_back(follower.next(offset.next(sample)));
    }
    return levels;
}

/// A problem counts its frames from the start of the whole target, whatever the trim.
AnalysisData silentFrames(Index count, Index bands) {
    const std::vector<std::uint8_t> codes(bands);
    AnalysisData frames;
    for (Index frame = 0; frame < count; ++frame) {
        grains::Spectra::appendFrame(frames, {0, codes});
    }
    return frames;
}

std::shared_ptr<const Rendition> withHeadroom(Rendition rendition) {
    rendition.gain = std::min(1.0F, matchingGain(rendition.samples, rootMeanSquare(rendition.samples)));
    rendition.samples *= rendition.gain;
    return share(std::move(rendition));
}

} // namespace

Performance::Performance(std::shared_ptr<const Job> job, Context& context)
    : job_(std::move(job)), timing_(job_->problem.options().layout, job_->problem.material().rateHz),
      frames_(job_->problem.allFrames()), problem_(job_->problem) {
    const Material& material = problem_.material();
    const Matrix input = inputOf(problem_, timing_, frames_, context);
    levels_ = levelsOf(input, timing_);

    LiveMosaic mosaic(job_, {}, context);
    Matrix stereo(2, std::max(input.n_rows, firstSample() + material.lengthSamples()));
    Rendition played;
    AnalysisData heard = silentFrames(frames_.begin, problem_.bands());
    std::vector<std::vector<grains::ScoredRow>> lists(frames_.size());
    std::vector<Matrix> cells(job_->outline.size(), Matrix(problem_.options().search.shortlistFrames, frames_.size()));
    for (Index frame = 0; frame < frames_.size(); ++frame) {
        if (frame % framesPerReport == 0) {
            context.report("Playing the target", frame, frames_.size());
        }
        const Range hop{timing_.startOf(frame), timing_.startOf(frame + 1)};
        mosaic.process({&input[hop.begin], hop.size()}, {stereo.colptr(hop.begin), 2 * hop.size()});
        mosaic.prefetcher().work(context);

        grains::Spectra::appendFrame(heard, mosaic.heard());
        played.cues.push_back(mosaic.cue());
        for (const Row& row : mosaic.chooser().rows()) {
            lists[frame].push_back({row});
        }
        for (Index step = 0; step < cells.size(); ++step) {
            cells[step].col(frame) = mosaic.chooser().cellsByStep().col(step);
        }
    }

    played.samples = stereo.submat(0, firstSample(), arma::size(material.channels, material.lengthSamples())).t();
    played_ = withHeadroom(std::move(played));
    problem_ = problem_.withTarget(grains::Spectra::ofFrames(std::move(heard), problem_.options().layout));
    const grains::Listed listed = grains::listedFrom(problem_, frames_, lists);
    for (const Matrix& values : cells) {
        states_.push_back(listed.with(listed.activations.withValues(values.head_rows(listed.activations.places()))));
    }
}

Index Performance::firstSample() const {
    const double earlySeconds = -problem_.secondsOf(static_cast<double>(frames_.begin));
    return static_cast<Index>(std::llround(std::max(earlySeconds, 0.0) * timing_.rateHz)) + timing_.latencySamples();
}

void Performance::place(Index frame, const Matrix& hop, Matrix& samples) const {
    const Index start = timing_.startOf(frame);
    const Index first = firstSample();
    const Index end = std::min(timing_.startOf(frame + 1), first + samples.n_rows);
    for (Index channel = 0; channel < samples.n_cols; ++channel) {
        for (Index sample = std::max(start, first); sample < end; ++sample) {
            samples.at(sample - first, channel) = levels_[sample] * hop.at(sample - start, channel);
        }
    }
}

std::vector<Voice> Performance::voicesAt(Index position, Index frame) const {
    const grains::Listed& state = stateAt(position);
    std::vector<Row> rows(state.activations.places());
    for (Index number = 0; number < rows.size(); ++number) {
        rows[number] = state.rowAt(number, frame);
    }
    std::vector<Voice> voices;
    fillVoices(problem_, rows, columnOf(state.activations.values(), frame), voices);
    return voices;
}

std::vector<double> Performance::energiesAt(Index position) const {
    std::vector<double> energies(problem_.sources().size());
    for (Index frame = 0; frame < frames_.size(); ++frame) {
        // A frame that heard silence still sounds if the input begins before it has faded out.
        const Index first = timing_.startOf(frame);
        const Index end = std::min<Index>(timing_.startOf(frame + 1) + timing_.fadeSamples, levels_.size());
        const double level = kernels::largest(std::span(levels_).subspan(first, end - first));
        for (const Voice& voice : voicesAt(position, frame)) {
            energies[voice.row.source] += std::pow(level * voice.share, 2);
        }
    }
    return energies;
}

std::shared_ptr<const Rendition> Performance::renditionAt(Index position, Context& context) const {
    if (position + 1 == states_.size()) {
        return played_;
    }
    PatientPageCache pages(problem_, timing_);
    Shaper shaper(problem_, timing_);
    Mixer mixer(timing_, played_->samples.n_cols);
    Rendition rendition{.samples = Matrix(arma::size(played_->samples))};
    for (Index frame = 0; frame < frames_.size(); ++frame) {
        context.throwIfCancelled();
        const std::vector<Voice> voices = voicesAt(position, frame);
        const Cue& cue = shaper.shape(frame, voices, problem_.target().frame(frames_.begin + frame),
                                      pages.holding(voices, frame, context), mixer);
        place(frame, mixer.finish(cue.gain), rendition.samples);
        rendition.cues.push_back(cue);
    }
    return withHeadroom(std::move(rendition));
}

Matrix Performance::partsOf(const Rendition& rendition, const std::vector<Index>& sources, Context& context) const {
    PatientPageCache pages(problem_, timing_);
    Mixer mixer(timing_, rendition.samples.n_cols);
    Matrix samples(arma::size(rendition.samples));
    std::vector<Voice> voices;
    for (Index frame = 0; frame < frames_.size(); ++frame) {
        context.throwIfCancelled();
        const Cue& cue = rendition.cues[frame];
        voices.clear();
        std::ranges::copy_if(cue.voices, std::back_inserter(voices), [&sources](const Voice& voice) {
            return std::ranges::binary_search(sources, Index{voice.row.source});
        });
        mixer.mix(frame, voices, pages.holding(voices, frame, context));
        mixer.filter(cue.bandGains);
        place(frame, mixer.finish(rendition.gain * cue.gain), samples);
    }
    return samples;
}

} // namespace tessera::mosaic::live
