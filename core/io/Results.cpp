#include "core/io/Results.h"

#include "core/io/Json.h"
#include "core/io/OutputFile.h"

namespace tessera {

void writeNpy(const std::filesystem::path& path, const Matrix& matrix) {
    static_assert(std::endian::native == std::endian::little);
    constexpr Index headerBytes = 128;
    std::string header("\x93NUMPY\1\0", 8);
    header += {static_cast<char>(headerBytes - 10), '\0'};
    header += join("{'descr': '<f4', 'fortran_order': True, 'shape': (", std::to_string(matrix.n_rows), ", ",
                   std::to_string(matrix.n_cols), "), }");
    header.resize(headerBytes - 1, ' ');
    writeAtomically(path, {header, "\n", {reinterpret_cast<const char*>(matrix.memptr()), bytesOf(matrix)}});
}

void writeMatrices(const std::filesystem::path& folder, const Moment& moment) {
    const auto matrices = moment.run().matrices(moment);
    makeFolder(folder);
    for (const auto& [name, matrix] : matrices) {
        writeNpy(folder / (name + ".npy"), *matrix);
    }
}

std::vector<double> costsByIteration(const Moment& moment) {
    const Steps& steps = moment.run().steps();
    std::vector<double> costs;
    for (Index position = 0; position <= moment.position(); ++position) {
        if (steps[position].stage == moment.step().stage && steps[position].iteration > 0 &&
            endsIteration(steps, position)) {
            costs.push_back(moment.other(position).measures().at(rawCost));
        }
    }
    return costs;
}

void writeReport(const std::filesystem::path& path, const Recipe& recipe, const Moment& moment, double seconds) {
    Json settings = toJson(moment.run().settings());
    settings["preset"] = recipe.preset;
    writeAtomically(path, {printJson({{"method", recipe.method},
                                      {"settings", settings},
                                      {"cost", costsByIteration(moment)},
                                      {"seconds", seconds}})});
}

} // namespace tessera
