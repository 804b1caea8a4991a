#pragma once

#include "core/methods/decompose/Job.h"
#include "core/run/Separation.h"

// Measures the stems against the sounds that the target was mixed from.
namespace tessera::decompose {

/// Le Roux, Wisdom, Erdogan and Hershey, "SDR – half-baked or well done?", ICASSP 2019: the energy of the multiple of
/// `truth` that is nearest to `estimate`, over that of the rest. It counts all channels, and stops at ±100 dB.
double siSdrDb(const Matrix& estimate, const Matrix& truth);

/// The files as the target is: at its rate and channels, under its trim, and cut or padded to its length. Adds a remark
/// for a length that differs. Throws an Error for a file that is silent.
std::vector<TrueStem> trueStemsOf(const std::vector<LoadedFile>& files, const LoadedFile& targetFile,
                                  const Sound& target, std::vector<std::string>& remarks, const Context& context);

/// Each true stem goes to one stem, the closest pairs first.
std::vector<StemQuality> qualityOf(const Job& job, const Snapshot& snapshot);

/// A bar for each.
Panel qualityPanel(const Job& job, const Snapshot& snapshot, Area area);

} // namespace tessera::decompose
