#include "core/methods/mosaic/grains/Panels.h"

#include "core/base/Sound.h"
#include "core/methods/Spectrogram.h"

namespace tessera::mosaic::grains {
namespace {

constexpr double bandRangeDb = 70;

double allSourceSeconds(const Problem& problem) {
    return problem.material().sourceStartSeconds.back();
}

Axis sourceTimeAxis(const Problem& problem) {
    return {.label = "Source time",
            .unit = "s",
            .range = {0, allSourceSeconds(problem)},
            .link = sourceTime,
            .frames = Grid{0, problem.hopSeconds()}};
}

Axis targetTimeAxis(const Problem& problem) {
    return {.label = "Target time",
            .unit = "s",
            .range = timeGridOf(problem).extentOf({0, problem.allFrames().size()}),
            .link = targetTime,
            .frames = timeGridOf(problem)};
}

Axis bandAxis(const Problem& problem) {
    const double highestHz =
        std::min(problem.material().rateHz / 2.0, lowestBandHz * semitonesToRatio(bandSemitones - 1));
    return {"Frequency", "Hz", {40, highestHz}, Scale::Frequency, "frequency"};
}

HeatMap bandMap(const std::shared_ptr<const Raster>& raster, const Grid& time, double reference) {
    return {.raster = raster,
            .rows = {lowestBandHz,
                     semitonesToRatio(static_cast<double>(bandSemitones) / static_cast<double>(raster->rows())), true},
            .columns = time,
            .reference = reference > 0 ? reference : 1,
            .rangeDb = bandRangeDb};
}

void raiseToAmplitudes(const CodedSpectrum& spectrum, std::span<float> column) {
    static const CodeTable amplitudes = codeTable(1);
    for (Index band = 0; band < column.size(); ++band) {
        column[band] = std::max(column[band], spectrum.level * amplitudes[spectrum.codes[band]]);
    }
}

Matrix amplitudesOf(const Spectra& spectra, Index bands, Range frames) {
    Matrix amplitudes(bands, frames.size());
    for (Index frame = frames.begin; frame < std::min(frames.end, spectra.frames()); ++frame) {
        raiseToAmplitudes(spectra.frame(frame), columnOf(amplitudes, frame - frames.begin));
    }
    return amplitudes;
}

/// `values` are in the places of `state`. Each covers the stretch of its source that it plays.
Matrix overSourceTime(const Problem& problem, const Listed& state, const Matrix& values) {
    const Grid grid = sourceGridOf(problem);
    Matrix drawn(static_cast<Index>(grid.indexAt(allSourceSeconds(problem))) + 2, values.n_cols);
    for (Index column = 0; column < values.n_cols; ++column) {
        for (Index place = 0; place < values.n_rows; ++place) {
            if (values(place, column) > 0) {
                const Row& row = state.rowAt(place, column);
                const double centre = sourceAxisSecondsOf(problem, row);
                const double reach = 0.499 * problem.hopSeconds() * row.speed();
                const Range rows = grid.cellsIn({centre - reach, centre + reach}, drawn.n_rows);
                for (Index cell = rows.begin; cell < rows.end; ++cell) {
                    drawn(cell, column) = std::max(drawn(cell, column), values(place, column));
                }
            }
        }
    }
    return drawn;
}

Panel listedPanel(const Problem& problem, const Snapshot& snapshot, bool change) {
    const auto raster = snapshot.raster(change ? "change" : "activations", [&] {
        const auto state = snapshot.state<Listed>();
        const Matrix& values = state.activations.values();
        if (!change) {
            return share(overSourceTime(problem, state, values));
        }
        const auto earlier = snapshot.other(snapshot.position() - 1).state<Listed>();
        return share(
            overSourceTime(problem, state, changeOfValues(earlier.inPlacesOf(state).values(), values, snapshot)));
    });
    return {.subject = problem.options().search.rangeSemitones > 0 ? "a steeper diagonal plays higher" : "",
            .x = targetTimeAxis(problem),
            .y = sourceTimeAxis(problem),
            .map = HeatMap{.raster = raster,
                           .rows = sourceGridOf(problem),
                           .columns = timeGridOf(problem),
                           .reference = raster->peak() > 0 ? raster->peak() : 1,
                           .rangeDb = activationRangeDb}};
}

/// Undoes the peak power in some columns of V, W or WH, and gives each unit length.
void toUnitAmplitudes(const Problem& problem, std::span<float> column) {
    const auto root = static_cast<float>(1 / problem.options().search.peakPower);
    Vector values(column.data(), column.size(), false, true);
    values = arma::pow(values / (values.max() + 1e-30F), root);
    values /= std::sqrt(arma::dot(values, values)) + 1e-30F;
}

Matrix modelAmplitudes(const Problem& problem, const Snapshot& snapshot) {
    Matrix model = *snapshot.model();
    snapshot.context().forEachBlock({0, model.n_cols}, columnsPerBlock, [&](Range block) {
        for (Index column = block.begin; column < block.end; ++column) {
            toUnitAmplitudes(problem, columnOf(model, column));
            model.col(column) *= problem.target().frame(problem.allFrames().begin + column).level;
        }
    });
    return model;
}

Matrix heardAmplitudes(const Problem& problem, const Snapshot& snapshot) {
    const SharedSound sound = snapshot.result();
    const BandLayout& layout = problem.options().layout;
    const std::unique_ptr<Analyser> analyser = Spectra::analysisOf(layout).start(sound->rateHz, sound->channels());
    // After a trim, the first frame lies a little before the mosaic's start.
    analyser->take(
        Matrix(static_cast<Index>(std::max(0.0, -timeGridOf(problem).firstCentre * sound->rateHz)), sound->channels()));
    constexpr Index blockSamples = 1U << 16U;
    for (Index first = 0; first < sound->length(); first += blockSamples) {
        snapshot.context().throwIfCancelled();
        analyser->take(sound->samples.rows(first, std::min(first + blockSamples, sound->length()) - 1));
    }
    return amplitudesOf(Spectra(share(analyser->finish()), layout), problem.bands(), {0, problem.allFrames().size()});
}

/// The most that any row on a frame's shortlist has of each band.
Matrix offeredAmplitudes(const Problem& problem, const Snapshot& snapshot) {
    const CodeTable amplitudes = codeTable(1);
    const auto start = snapshot.other(0).state<Listed>();
    Matrix offered(problem.bands(), start.frames.size());
    snapshot.context().forEachBlock({0, offered.n_cols}, columnsPerBlock, [&](Range block) {
        for (Index cell = block.begin * start.activations.places(); cell < block.end * start.activations.places();
             ++cell) {
            const Index column = cell / start.activations.places();
            const Row& row = start.rowAt(cell % start.activations.places(), column);
            const auto codes =
                row.source == Row::noSource ? std::span<const std::uint8_t>() : problem.spectrumOf(row).codes;
            for (Index band = 0; band < codes.size(); ++band) {
                // A band under the lowest wraps around, and so lands outside too.
                if (const Index moved =
                        band + static_cast<Index>(row.semitones) * problem.options().layout.bandsPerSemitone;
                    moved < offered.n_rows) {
                    offered.at(moved, column) = std::max(offered.at(moved, column), amplitudes[codes[band]]);
                }
            }
        }
    });
    return offered;
}

std::shared_ptr<const Raster> mosaicRaster(const Problem& problem, const Snapshot& snapshot, const Raster& target,
                                           MosaicShown shown) {
    switch (shown) {
    case MosaicShown::Heard:
        return snapshot.raster("heard", [&] { return share(heardAmplitudes(problem, snapshot)); });
    case MosaicShown::Coverage:
        return snapshot.raster("coverage", [&] {
            return share(coverageOf(target.values(), heardAmplitudes(problem, snapshot),
                                    offeredAmplitudes(problem, snapshot), snapshot.context()));
        });
    default:
        return snapshot.raster("model", [&] { return share(modelAmplitudes(problem, snapshot)); });
    }
}

} // namespace

Grid timeGridOf(const Problem& problem) {
    return {problem.secondsOf(static_cast<double>(problem.allFrames().begin)), problem.hopSeconds()};
}

Grid sourceGridOf(const Problem& problem) {
    constexpr double mostCells = 4e6;
    const double mostRows = std::max(mostCells / static_cast<double>(problem.allFrames().size()), 300.0);
    return {0, std::max(problem.hopSeconds(), allSourceSeconds(problem) / mostRows)};
}

double sourceAxisSecondsOf(const Problem& problem, const Row& row) {
    return problem.material().sourceStartSeconds[row.source] +
           static_cast<double>(row.step) * problem.hopSeconds() * row.speed();
}

Panel libraryPanel(const Problem& problem, Context& context) {
    constexpr double mostColumns = 8000;
    const Grid time{0, std::max(problem.hopSeconds(), allSourceSeconds(problem) / mostColumns)};
    const bool rough = time.step > problem.hopSeconds() * Spectra::framesPerSegment;
    const double stepSeconds = problem.hopSeconds() * (rough ? Spectra::framesPerSegment : 1);
    const std::vector<double>& starts = problem.material().sourceStartSeconds;
    Matrix pooled(rough ? bandSemitones : problem.bands(), static_cast<Index>(time.indexAt(starts.back())) + 2);
    for (Index source = 0; source < problem.sources().size(); ++source) {
        context.throwIfCancelled();
        const Spectra& spectra = problem.sources()[source];
        for (Index number = 0; number < (rough ? spectra.segments() : spectra.frames() - 1); ++number) {
            const auto column = static_cast<Index>(
                std::llround(time.indexAt(starts[source] + static_cast<double>(number) * stepSeconds)));
            raiseToAmplitudes(rough ? spectra.segment(number) : spectra.frame(number),
                              columnOf(pooled, std::min(column, pooled.n_cols - 1)));
        }
    }
    const auto raster = share(Raster(share(std::move(pooled)), context));
    return {.subject = problem.material().nameOfSources(),
            .x = bandAxis(problem),
            .y = sourceTimeAxis(problem),
            .map = bandMap(raster, time, raster->peak()),
            .borders = {starts.begin() + 1, starts.end() - 1}};
}

FourPanels panelsOf(const Problem& problem, const Snapshot& snapshot, const ViewChoices& choices) {
    const auto target = snapshot.other(0).memo("target", [&] {
        return share(
            Raster(share(amplitudesOf(problem.target(), problem.bands(), problem.allFrames())), snapshot.context()));
    });
    const auto overTime = [&](const std::shared_ptr<const Raster>& raster, const std::string& subject) {
        return Panel{.subject = subject,
                     .x = targetTimeAxis(problem),
                     .y = bandAxis(problem),
                     .map = bandMap(raster, timeGridOf(problem), target->peak())};
    };
    const bool unfiltered = choices.mosaic == MosaicShown::Model && problem.options().shaping.mostGainDb > 0;
    return {*snapshot.other(0).memo("sources", [&] { return share(libraryPanel(problem, snapshot.context())); }),
            listedPanel(problem, snapshot, choices.change),
            overTime(mosaicRaster(problem, snapshot, *target, choices.mosaic), unfiltered ? "before the filter" : ""),
            overTime(target, problem.material().target.name)};
}

} // namespace tessera::mosaic::grains
