#pragma once

#include "core/methods/decompose/Start.h"

// How a score informs a decomposition.
namespace tessera::decompose {

/// The groups of its notes, in the order of the alphabet.
std::vector<std::string> groupsOf(const Score& score);

/// The score in seconds, with only the kind of parts that the options ask for, and with groups only if the stems go by
/// them. Adds a remark for what it leaves out.
Score scoreToFollow(const LoadedFile& file, const LoadedFile& target, const Options& options,
                    std::vector<std::string>& remarks);

/// Sentences about notes that lie after the target's end or cannot be heard. Throws an Error when all do.
std::vector<std::string> checkScoreAgainstTarget(const Score& score, const std::string& name, double targetSeconds,
                                                 int rateHz);

/// Gates for the plan's notes and for their onsets, and decaying impulses for its hits.
Matrix scoredActivations(const Plan& plan, const Options& options, const Framing& framing, Index frames);

/// The plan's notes and hits as they lie on the panel of H, without the gates' tolerance.
std::vector<Mark> marksOfScore(const Plan& plan);

} // namespace tessera::decompose
