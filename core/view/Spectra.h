#pragma once

#include "core/view/Panel.h"

// One frame of a target beside the same frame of its models, as in Figure 6 of Let it Bee.
namespace tessera {

/// Whether the panel has a map of frequency over time.
bool isSpectrogram(const Panel& panel);

/// A panel for the spectrogram `target`, and one for each of `models`, at `seconds` or else at the target's loudest
/// frame. Dots mark the target's main peaks, and in a model those of them that it has too. `scale` is Decibels or
/// Linear.
View spectraOf(const Panel& target, const View& models, std::optional<double> seconds, MapScale scale);

} // namespace tessera
