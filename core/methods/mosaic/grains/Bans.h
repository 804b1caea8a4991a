#pragma once

#include "core/methods/mosaic/grains/Listed.h"
#include "core/run/Step.h"

// A row that loses still sways the contest between the others. Taking it out from the start would therefore change
// places where it was never heard. So the iterations ignore bans, and a last step mends the frames that break one.
namespace tessera::mosaic::grains {

/// Runs all iterations on some frames of the target, with the banned rows left out.
using SolveFrames = std::function<Listed(Range frames, Context& context)>;

Caption bansCaption();

/// `state` is a solution of `unbanned`, which is `problem` without its bans. Each frame in which a banned row would
/// sound takes its cells from `solve`. The others keep theirs.
Listed obeyingBans(const Problem& problem, const Problem& unbanned, const Listed& state, const SolveFrames& solve,
                   Context& context);

} // namespace tessera::mosaic::grains
