#include "core/methods/decompose/Quality.h"

#include "core/dsp/Condition.h"
#include "core/methods/UpdateSteps.h"
#include "core/methods/decompose/Stems.h"

namespace tessera::decompose {
namespace {

constexpr double furthestDb = 100;

/// By the number of the stem.
using Qualities = std::map<Index, StemQuality>;

Qualities measureStems(const Job& job, const Snapshot& snapshot) {
    const std::vector<Stem>& stems = job.plan.stems;
    arma::mat ratios(stems.size(), job.trueStems.size());
    for (Index stem = 0; stem < stems.size() && !ratios.empty(); ++stem) {
        const Sound sound = soundOfStems(job, snapshot, {stem});
        snapshot.context().forEach(ratios.n_cols, [&](Index truth) {
            ratios(stem, truth) = siSdrDb(sound.samples, job.trueStems[truth].sound.samples);
        });
    }
    Qualities qualities;
    while (qualities.size() < std::min(ratios.n_rows, ratios.n_cols)) {
        const Index best = ratios.index_max();
        const Cell pair{best % ratios.n_rows, best / ratios.n_rows};
        const TrueStem& truth = job.trueStems[pair.column];
        qualities[pair.row] = {stems[pair.row].name, truth.name, ratios[best],
                               siSdrDb(job.target->sound.samples, truth.sound.samples)};
        ratios.row(pair.row).fill(-2 * furthestDb);
        ratios.col(pair.column).fill(-2 * furthestDb);
    }
    return qualities;
}

std::shared_ptr<const Qualities> qualitiesAt(const Job& job, const Snapshot& snapshot) {
    return snapshot.memo("quality", [&] { return share(measureStems(job, snapshot)); });
}

/// A true stem with no trim of its own takes the target's.
Sound underTargetsTrim(const LoadedFile& file, const LoadedFile& target) {
    const Sound& sound = *file.sound;
    if (file.identity.trimmed || !target.identity.trimmed) {
        return sound;
    }
    const auto sampleAt = [&](Index ofTarget) {
        const double seconds = static_cast<double>(ofTarget) / target.recording->rateHz();
        return std::min(static_cast<Index>(std::round(seconds * sound.rateHz)), sound.length());
    };
    const Range kept{sampleAt(target.kept().begin), sampleAt(target.kept().end)};
    return {sound.rateHz, kept.size() > 0 ? Matrix(sound.samples.rows(kept.begin, kept.end - 1)) : Matrix(1, 1)};
}

} // namespace

double siSdrDb(const Matrix& estimate, const Matrix& truth) {
    double shared = 0;
    double ofTruth = 0;
    double ofEstimate = 0;
    for (Index sample = 0; sample < truth.n_elem; ++sample) {
        const double wanted = truth[sample];
        const double found = estimate[sample];
        shared += wanted * found;
        ofTruth += wanted * wanted;
        ofEstimate += found * found;
    }
    if (shared == 0) {
        return -furthestDb;
    }
    const double signal = shared * shared / ofTruth;
    return std::clamp(10 * std::log10(signal / std::max(ofEstimate - signal, 1e-20 * signal)), -furthestDb, furthestDb);
}

std::vector<TrueStem> trueStemsOf(const std::vector<LoadedFile>& files, const LoadedFile& targetFile,
                                  const Sound& target, std::vector<std::string>& remarks, const Context& context) {
    // Encoders pad a file by less than this.
    constexpr double forgivenSeconds = 0.1;
    std::vector<TrueStem> stems;
    for (const LoadedFile& file : files) {
        Sound sound = condition(underTargetsTrim(file, targetFile), target.rateHz, target.channels(), context);
        const std::string subject = "The true stem " + inQuotes(file.name);
        if (std::abs(sound.seconds() - target.seconds()) > forgivenSeconds) {
            remarks.push_back(join(subject, " lasts ", formatDuration(sound.seconds()), " and the target ",
                                   formatDuration(target.seconds()), ". They are taken to begin together."));
        }
        sound.samples.resize(target.length(), target.channels());
        if (peakOf(sound.samples) == 0) {
            throw Error(subject +
                        " is silent while the target lasts, so no stem can be measured against it. Leave it out.");
        }
        stems.push_back({file.name, std::move(sound)});
    }
    return stems;
}

std::vector<StemQuality> qualityOf(const Job& job, const Snapshot& snapshot) {
    const auto byStem = qualitiesAt(job, snapshot);
    std::vector<StemQuality> qualities;
    for (const auto& [stem, quality] : *byStem) {
        qualities.push_back(quality);
    }
    return qualities;
}

Panel qualityPanel(const Job& job, const Snapshot& snapshot, Area area) {
    const auto byStem = qualitiesAt(job, snapshot);
    // The axis holds what most separations score, so that it stays still while the bars grow.
    Interval bars{0, 20};
    for (const auto& [stem, quality] : *byStem) {
        bars = {std::min(bars.low, quality.siSdrDb), std::max(bars.high, quality.siSdrDb)};
    }
    const double roomForNumbers = 0.5 * bars.length();
    Panel panel{.id = "quality",
                .title = "Quality of the stems",
                .area = area,
                .x = {"SI-SDR", "dB", {bars.low, bars.high + roomForNumbers}}};
    std::vector<std::string> names;
    for (const auto& [stem, quality] : *byStem) {
        names.push_back(quality.stem);
        const auto place = static_cast<double>(names.size());
        const auto [from, to] = std::minmax({0.0, quality.siSdrDb});
        panel.curves.push_back(
            {{from, to}, {place + 0.3, place + 0.3}, Curve::Style::Filled, colourOfComponent(stem), place - 0.3});
        panel.labels.push_back({to + roomForNumbers / 2, place, formatFixed(quality.siSdrDb, 1) + " dB"});
    }
    panel.y = galleryAxis("Stem", names);
    return panel;
}

} // namespace tessera::decompose
