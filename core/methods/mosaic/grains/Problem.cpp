#include "core/methods/mosaic/grains/Problem.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/base/Units.h"
#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"

namespace tessera::mosaic::grains {
namespace {

constexpr float favouredPreference = 4;
/// Frames up to 10 dB above the floor count for less.
constexpr float fullyPresentOverFloor = 3.16F;
/// A template is not scaled up beyond this to make up for the bands that are not matched.
constexpr float leastMatchedShare = 0.3F;

} // namespace

double Row::speed() const {
    static const std::vector<double> speeds = [] {
        std::vector<double> all;
        for (int shift = -mostSemitones; shift <= mostSemitones; ++shift) {
            all.push_back(semitonesToRatio(shift));
        }
        return all;
    }();
    return speeds[static_cast<Index>(std::int64_t{semitones} + mostSemitones)];
}

Problem::Problem(std::shared_ptr<const Material> material, const Options& options, Context& context)
    : material_(std::move(material)), options_(options), sources_(material_->sources->size()),
      raised_(codeTable(options.search.peakPower)), squared_(codeTable(2)),
      matchedSemitones_(12 * std::log2(options.search.matchBelowHz / lowestBandHz)),
      usualRangeSemitones_(options.search.rangeSemitones) {
    for (const Edit& edit : material_->edits) {
        const Interval own = edit.semitones.value_or(Interval());
        options_.search.rangeSemitones =
            std::max({options_.search.rangeSemitones, static_cast<int>(-own.low), static_cast<int>(own.high)});
    }
    const Analysis analysis = Spectra::analysisOf(options.layout);
    context.forEachReporting("Analysing the sounds", sources_.size() + 1, [&](Index number) {
        const bool isTarget = number == 0;
        const Recording& recording = *(isTarget ? material_->target : (*material_->sources)[number - 1]).recording;
        (isTarget ? target_ : sources_[number - 1]) =
            Spectra(recording.analysisData(analysis, context), options.layout);
    });
    float loudest = 0;
    for (const Spectra& source : sources_) {
        loudest = std::max(loudest, source.loudestLevel());
    }
    floorLevel_ = hissLevelUnder(loudest);
    if (loudest < floorLevel_) {
        throw NothingToPlay(join("The source ", inQuotes(material_->nameOfSources()),
                                 " is silent, so nothing can be built from it. Choose a recording with sound in it."));
    }
}

bool Problem::hasBans() const {
    return obeysBans_ && std::ranges::any_of(material_->edits, [](const Edit& edit) { return !edit.banned.empty(); });
}

Problem Problem::withoutBans() const {
    Problem unbanned = *this;
    unbanned.obeysBans_ = false;
    return unbanned;
}

Problem Problem::withTarget(Spectra target) const {
    Problem other = *this;
    other.target_ = std::move(target);
    return other;
}

double Problem::secondsOfSource(Index source) const {
    return material_->sourceStartSeconds[source + 1] - material_->sourceStartSeconds[source];
}

Range Problem::framesIn(Interval seconds) const {
    const auto frameAt = [this](double time) {
        return std::max(0.0, (time + material_->targetSeconds.low) / hopSeconds());
    };
    const Index end = std::min(static_cast<Index>(frameAt(seconds.high)) + 2, target_.frames());
    return {std::min(static_cast<Index>(frameAt(seconds.low)), end - 1), end};
}

float Problem::preferenceFor(Index source, Interval seconds) const {
    const Edit& edit = material_->edits[source];
    const auto touches = [seconds](Interval stretch) {
        return seconds.high > stretch.low && seconds.low < stretch.high;
    };
    const double length = secondsOfSource(source);
    const bool trimmed = edit.trim && (std::max(seconds.low, 0.0) < edit.trim->low ||
                                       std::min(seconds.high, length) > edit.trim->high + 1e-6);
    if (trimmed || (obeysBans_ && std::ranges::any_of(edit.banned, touches))) {
        return 0;
    }
    // The start is the preference to the fourth power, so it is in proportion to the weight.
    const auto weight = static_cast<float>(std::sqrt(std::sqrt(edit.weight)));
    return weight * (std::ranges::any_of(edit.favoured, touches) ? favouredPreference : 1);
}

bool Problem::mayTranspose(Index source, int semitones) const {
    const std::optional<Interval>& own = material_->edits[source].semitones;
    return own ? semitones >= own->low && semitones <= own->high : std::abs(semitones) <= usualRangeSemitones_;
}

float Problem::preferenceFor(const Row& row) const {
    if (row.source == Row::noSource || row.step < 0 ||
        static_cast<Index>(row.frame()) >= sources_[row.source].frames() || presenceAt(spectrumOf(row).level) == 0) {
        return 0;
    }
    const double secondsPerStep = hopSeconds() * row.speed();
    // The last frames still see the file through their window, but what they would play lies past its end.
    if (static_cast<double>(row.step) * secondsPerStep > secondsOfSource(row.source)) {
        return 0;
    }
    // A frame fades in over the hop before it, and out over the hop after.
    return preferenceFor(row.source, {static_cast<double>(row.step - 1) * secondsPerStep,
                                      static_cast<double>(row.step + 1) * secondsPerStep});
}

float Problem::presenceAt(float level) const {
    return level < floorLevel_ ? 0 : std::min(1.0F, level / (fullyPresentOverFloor * floorLevel_));
}

float Problem::heardLevelOf(const Row& row) const {
    const CodedSpectrum spectrum = spectrumOf(row);
    const double end = options_.layout.bandAt(material_->rateHz / 2.0 / row.speed());
    float share = 0;
    for (const std::uint8_t code :
         spectrum.codes.first(static_cast<Index>(std::clamp(end, 0.0, static_cast<double>(bands()))))) {
        share += squared_[code];
    }
    return spectrum.level * std::max(std::sqrt(share), leastMatchedShare);
}

void Problem::fillColumn(const CodedSpectrum& spectrum, int semitones, std::span<float> column) const {
    const auto count = std::ssize(column);
    const auto perSemitone = count / static_cast<std::ptrdiff_t>(bandSemitones);
    std::ranges::transform(spectrum.codes, column.begin(), [this](std::uint8_t code) { return raised_[code]; });
    const auto lengthOf = [column] { return std::sqrt(kernels::dot(column.data(), column.data(), column.size())); };
    const float whole = lengthOf();
    const std::ptrdiff_t shift = semitones * perSemitone;
    const auto matchedEnd = static_cast<std::ptrdiff_t>(matchedSemitones_ * static_cast<double>(perSemitone));
    std::fill(column.begin() + std::clamp<std::ptrdiff_t>(std::min(matchedEnd, count) - shift, 0, count), column.end(),
              0.0F);
    // What falls under the lowest band still counts in the length, which speaks against a source that would rumble.
    const float gain = 1 / (std::max(lengthOf(), leastMatchedShare * whole) + kernels::tiny);
    if (shift > 0) {
        std::fill(column.begin(), std::shift_right(column.begin(), column.end(), shift), 0.0F);
    } else if (shift < 0) {
        std::fill(std::shift_left(column.begin(), column.end(), -shift), column.end(), 0.0F);
    }
    kernels::scale(column.data(), gain, column);
}

void Problem::fillTemplate(const Row& row, std::span<float> column) const {
    const CodedSpectrum spectrum = spectrumOf(row);
    fillColumn(spectrum, row.semitones, column);
    if (const float presence = presenceAt(spectrum.level); presence < 1) {
        kernels::scale(column.data(), presence, column);
    }
}

} // namespace tessera::mosaic::grains
