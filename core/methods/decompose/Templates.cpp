#include "core/methods/decompose/Templates.h"

#include "core/demo/Drums.h"
#include "core/dsp/Condition.h"

namespace tessera::decompose {
namespace {

Matrix magnitudesOf(const Sound& sound, const Framing& framing, Context& context) {
    return framing.stft.magnitudes(columnOf(condition(sound, framing.rateHz, 1, context).samples, 0), context);
}

/// The mean spectrum of some hits, each at unit sum, dying away over the lags.
Matrix drumTemplate(const std::vector<SharedSound>& hits, Index lags, double decayPerFrame, const Framing& framing,
                    Context& context) {
    Matrix pattern(framing.stft.bins(), lags);
    for (const SharedSound& hit : hits) {
        const Vector spectrum = arma::sum(magnitudesOf(*hit, framing, context), 1);
        pattern.col(0) += spectrum / (arma::accu(spectrum) + 1e-20F);
    }
    // A cell that starts at zero stays there.
    return nema(pattern, decayPerFrame) + 1e-6F * pattern.max() + 1e-20F;
}

std::vector<SharedSound> ownKit(Index drum) {
    std::vector<SharedSound> hits;
    for (const double tuning : {-1.0, -0.5, 0.0, 0.5, 1.0}) {
        hits.push_back(share(demo::drumHit(drum, tuning)));
    }
    return hits;
}

/// The sounds' mean spectrogram, cut or padded to `lags` frames. One frame is their mean spectrum.
Matrix fileTemplate(const std::vector<SharedSound>& sounds, Index lags, const Framing& framing, Context& context) {
    Matrix pattern(framing.stft.bins(), lags);
    for (const SharedSound& sound : sounds) {
        Matrix own = magnitudesOf(*sound, framing, context);
        own = lags == 1 ? Matrix(arma::sum(own, 1)) : Matrix(arma::resize(own, own.n_rows, lags));
        pattern += own / (arma::accu(own) + 1e-20F);
    }
    return pattern;
}

Matrix everyFrame(const std::vector<LoadedFile>& files, Index lags, const Framing& framing, Context& context) {
    Matrix frames;
    for (const LoadedFile& file : files) {
        frames = arma::join_rows(frames, magnitudesOf(*file.sound, framing, context));
    }
    return arma::repelem(frames, 1, lags);
}

} // namespace

Matrix startingTemplates(const Plan& plan, const std::vector<LoadedFile>& files, const Options& options,
                         const Framing& framing, Context& context) {
    if (plan.templates == TemplateStart::Frames) {
        return everyFrame(files, plan.lags, framing, context);
    }
    // The streams after those of any H.
    constexpr Index firstStream = Index{1} << 40U;
    Matrix templates = randomMatrix(framing.stft.bins(), {firstStream, firstStream + plan.parts.size() * plan.lags},
                                    options.seed, context);
    for (Index part = 0; part < plan.parts.size(); ++part) {
        std::vector<SharedSound> sounds;
        for (const LoadedFile& file : files) {
            if (file.place.input == plan.parts[part].input) {
                sounds.push_back(file.sound);
            }
        }
        auto own = templates.cols(part * plan.lags, (part + 1) * plan.lags - 1);
        const std::optional<double> pitch = plan.parts[part].pitch;
        const bool isInOwnKit = part < std::min<Index>(plan.drums, Score::drumNames.size());
        if (plan.templates == TemplateStart::Uniform || plan.parts[part].isOnset) {
            own.ones();
        } else if (plan.templates == TemplateStart::Files && !sounds.empty()) {
            own = fileTemplate(sounds, plan.lags, framing, context);
        } else if (plan.templates != TemplateStart::Random && (!sounds.empty() || isInOwnKit)) {
            own = drumTemplate(sounds.empty() ? ownKit(part) : sounds, plan.lags, options.decayOf(part), framing,
                               context);
        } else if (plan.templates != TemplateStart::Random && pitch) {
            own.each_col() = harmonicComb(*pitch, framing);
        }
    }
    return templates;
}

Vector harmonicComb(double pitch, const Framing& framing) {
    const Grid frequencies{0, framing.binHz()};
    Vector comb(framing.stft.bins());
    for (int harmonic = 25; harmonic > 0; --harmonic) {
        const Range bins = frequencies.cellsIn(
            {harmonic * midiToHertz(pitch - 0.75), harmonic * midiToHertz(pitch + 0.75)}, comb.n_elem);
        std::fill(comb.begin() + bins.begin, comb.begin() + bins.end, 1 / static_cast<float>(harmonic));
    }
    return comb;
}

} // namespace tessera::decompose
