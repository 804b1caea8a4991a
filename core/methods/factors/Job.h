#pragma once

#include "core/nmf/Deconvolution.h"
#include "core/run/FactorEditor.h"
#include "core/run/LoadedFile.h"

// What the methods that learn both W and H have in common. Nothing here knows of sound.
namespace tessera::factors {

struct Schedule {
    Index iterations = 0;
    /// A factor that stays as it started.
    std::optional<Factor> fixed;
    Factor updatedFirst = Factor::Templates;
};

/// What a factorisation is computed from.
struct Job {
    /// Its shape has no shifts.
    Deconvolution problem;
    /// V, as it is exported.
    SharedMatrix data;
    Factors start;
    /// Tells the user what W and H are, and what they start as.
    std::string startSentence;
    Schedule schedule;
    /// Edits find their part by its name.
    std::vector<std::string> partNames;
    /// False where a part's number means something, such as a pitch.
    bool partsAreInterchangeable = true;
    /// The input that is factorised, and the user's edits from its Edit.
    SoundPlace input;
    std::vector<FactorEdit> edits;

    /// Optional. The steps that come before the updates of an iteration. They may depend on how many iterations there
    /// are, so an edit at the end of a run that has any does not lengthen it.
    std::function<Steps(Index iteration)> rulesIn;
    /// Optional. Trades scale between each template and its activations after an update of W.
    std::function<Factors(const Factors&)> rescale;
};

/// A name that an earlier part has too gets a number.
PartLayout layoutOf(const Job& job);

inline const Matrix& factorOf(const Factors& factors, Factor factor) {
    return factor == Factor::Templates ? *factors.templates : *factors.activations;
}

inline std::string letterOf(Factor factor) {
    return factor == Factor::Templates ? "W" : "H";
}

} // namespace tessera::factors
