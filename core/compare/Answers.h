#pragma once

#include "core/run/Comparison.h"

// Somebody's own W and H, found by the names of their files.
namespace tessera::compare {

/// "W" or "H".
std::string letterOf(Factor factor);

/// What a file says that one factor is at one position of a run.
struct Answer {
    std::filesystem::path file;
    Factor factor = Factor::Templates;
    Index position = 0;
    /// The step that last changed the factor by then, which is the one to look into when the file is wrong.
    Index step = 0;
};

/// The check's files, with each folder's tables and NPY files in its place, as far as their names say W or H.
/// Throws an Error for a file whose name does not, and for a folder with none.
std::vector<std::filesystem::path> filesToCheck(const CodeCheck& check, const Context& context);

/// In the order of their steps. A name has the word W or H. A number after it is the iteration that has ended, with 0
/// for the start, and a step's letter after that is a step within it: W.csv, W0.npy, my_H_12.csv, H3P.npy.
/// Throws an Error for an iteration that the run does not have.
std::vector<Answer> answersOf(const CodeCheck& check, const Steps& steps, const Context& context);

} // namespace tessera::compare
