#pragma once

#include "core/nmf/Factors.h"
#include "core/run/Method.h"

// Where W and H begin.
namespace tessera::factors {

enum class StartKind {
    Random,
    /// Boutsidis and Gallopoulos, "SVD based initialization: a head start for nonnegative matrix factorization", 2008.
    Nndsvd,
    /// The same with the mean of V in place of each zero, which the updates could never raise.
    FilledNndsvd,
};

Parameter startParameter();
StartKind startKindOf(const Settings& settings);
/// Completes "W and H start …".
std::string describeStart(StartKind kind);

/// A random start is scaled so that WH has the mean of `data`, give or take its chance. Parts beyond the rank of
/// `data` have no singular vectors, and start at random whatever the kind.
Factors startOf(StartKind kind, const Matrix& data, Index parts, std::uint64_t seed, Context& context);

/// Two optional inputs, for W and for H.
std::vector<InputRole> startRoles();
/// Null when no file is given for that factor.
const LoadedFile* startFileOf(const LoadedInputs& inputs, Factor factor);
/// Empty when neither is given. Throws an Error when they do not go together, or W is not whole templates of `lags`.
std::optional<Index> partsInStartFiles(const LoadedInputs& inputs, Index lags = 1);
/// With the numbers of each given file, as they are. Throws an Error unless it has the size of its factor.
Factors withStartFiles(Factors start, const LoadedInputs& inputs);
/// Completes "W starts …" with the file's name, or else with `otherwise`.
std::string describeStartOf(Factor factor, const LoadedInputs& inputs, const std::string& otherwise);

} // namespace tessera::factors
