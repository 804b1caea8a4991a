#include "core/methods/Spectrogram.h"

#include "core/base/Error.h"
#include "core/dsp/Condition.h"
#include "core/nmf/Divergence.h"

namespace tessera {
namespace {

constexpr double spectrogramRangeDb = 70;
constexpr Index roseColour = 1;
constexpr Index fellColour = 0;

} // namespace

std::vector<Track> mosaicTracks() {
    return {{"target", "Target", targetTime}, {"source", "Source", sourceTime}, {"mosaic", "Mosaic", targetTime, true}};
}

double Framing::hopSeconds() const {
    return static_cast<double>(stft.hopSamples()) / rateHz;
}

Axis Framing::timeAxis(const std::string& label, const std::string& link, Index frames) const {
    return {.label = label, .unit = "s", .range = timeGrid().extentOf({0, frames}), .link = link, .frames = timeGrid()};
}

Axis Framing::frequencyAxis() const {

    // A handful of bins is a table to be read, and a logarithmic axis would hide the first.
    const bool few = stft.bins() <= 32;
    return {"Frequency", "Hz",
            few ? Grid{0, binHz()}.extentOf({0, stft.bins()})
                : Interval{std::max(std::min(40.0, rateHz / 20.0), binHz()), rateHz / 2.0},
            few ? Scale::Linear : Scale::Frequency, "frequency"};
}

HeatMap Framing::heatMap(std::shared_ptr<const Raster> raster, double reference) const {
    return {.raster = std::move(raster),
            .rows = {0, binHz()},
            .columns = timeGrid(),
            .reference = reference > 0 ? reference : 1,
            .rangeDb = spectrogramRangeDb};
}

double Spectrogram::reference() const {
    return raster->peak();
}

double Spectrogram::referenceFor(const Matrix& model) const {
    return sum > 0 ? reference() * sumOf(model) / sum : 0;
}

std::shared_ptr<const Spectrogram> analyseSound(const LoadedFile& input, const Framing& framing, Cache& cache,
                                                Context& context) {
    return cache.get(std::pair(input.identity, framing.format()), [&] {
        context.report("Analysing the target", 0, 1);
        Spectrogram result{.name = input.name,
                           .identity = input.identity,
                           .sound = condition(*input.sound, framing.rateHz, framing.channels, context)};
        const Matrix mono = mixToMono(result.sound.samples);
        result.magnitudes = share(framing.stft.magnitudes(columnOf(mono, 0), context));
        result.raster = share(Raster(result.magnitudes, context));
        result.sum = sumOf(*result.magnitudes);
        result.rms = rootMeanSquare(result.sound.samples);
        return share(std::move(result));
    });
}

double heldBytesOfAnalysis(const LoadedFile& input, const Framing& framing, Cache& cache) {
    const auto held = cache.find<Spectrogram>(std::pair(input.identity, framing.format()));
    return held ? static_cast<double>(bytesOf(held->sound.samples) + bytesOf(*held->magnitudes)) : 0;
}

Panel spectrogramPanel(const std::string& id, Role role, const std::string& title, const Framing& framing,
                       HeatMap map) {
    const Index frames = map.raster->values().n_cols;
    return {.id = id,
            .role = role,
            .title = title,
            .x = framing.timeAxis("Target time", targetTime, frames),
            .y = framing.frequencyAxis(),
            .map = std::move(map)};
}

Panel spectrumPanel(const Panel& target, const Panel& model, const std::string& modelName, Area area) {
    // A recording mostly starts in silence, so it rests on the loudest frame.
    const HeatMap& map = target.map.value();
    const Matrix& values = map.raster->values();
    const Index loudest = map.raster->largestIn({0, values.n_rows}, {0, values.n_cols}).column;
    const double resting = map.columns.placeOf(static_cast<double>(loudest));
    return {.id = "spectrum",
            .title = "Spectrum",
            .area = area,
            .x = target.y,
            .y = {"Level", "dB", {-spectrogramRangeDb, 3}},
            .slices = {{map, target.x.link, 0, resting}, {model.map.value(), model.x.link, 1, resting}},
            .legend = {{"target", 0}, {modelName, 1}}};
}

Matrix changeBetween(const Matrix& before, double beforeGain, const Matrix& after, double afterGain, Context& context) {
    Matrix change = unfilledMatrix(after.n_rows, after.n_cols);
    context.forEachBlock({0, change.n_elem}, 1U << 16U, [&](Range block) {
        for (Index cell = block.begin; cell < block.end; ++cell) {
            const auto difference = static_cast<float>(afterGain * after[cell] - beforeGain * before[cell]);
            change[cell] = withColour(std::abs(difference), difference > 0 ? roseColour : fellColour);
        }
    });
    return change;
}

std::vector<LegendEntry> changeLegend() {
    return {{"rose", roseColour}, {"suppressed", fellColour}};
}

double totalSeconds(const std::vector<LoadedFile>& sounds) {
    return std::transform_reduce(sounds.begin(), sounds.end(), 0.0, std::plus(),
                                 [](const LoadedFile& file) { return file.keptSeconds(); });
}

std::string nameAll(const std::vector<LoadedFile>& sounds) {
    return sounds.size() == 1 ? sounds.front().name : join(sounds.front().name, " and ", sounds.size() - 1, " more");
}

void requireAudible(const std::vector<LoadedFile>& sounds, const std::string& role) {
    if (std::ranges::all_of(sounds, [](const LoadedFile& loaded) { return isSilent(*loaded.sound); })) {
        throw Error(join("The ", role, " ", inQuotes(nameAll(sounds)),
                         " is silent, so nothing can be built from it. Choose a recording with sound in it."));
    }
}

} // namespace tessera
