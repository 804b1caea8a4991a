#include "core/io/Results.h"

#include "core/base/Sound.h"
#include "core/io/Json.h"
#include "core/io/OutputFile.h"
#include "core/io/SoundFile.h"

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

void writeMatrices(const std::filesystem::path& folder, const Snapshot& snapshot) {
    const auto matrices = snapshot.run().as<Factorisation>().matrices(snapshot);
    makeFolder(folder);
    for (const auto& [name, matrix] : matrices) {
        writeNpy(folder / (name + ".npy"), *matrix);
    }
}

std::vector<std::filesystem::path> stemPaths(const std::filesystem::path& folder, const Run& run) {
    const std::vector<Part> parts = run.as<MadeOfParts>().parts();
    const Index digits = std::max<Index>(2, std::to_string(parts.size()).size());
    std::vector<std::filesystem::path> paths;
    for (const Part& part : parts) {
        const std::string number = std::to_string(paths.size() + 1);
        std::string name = part.name == number ? "part" : onOneLine(part.name);
        if (const std::size_t dot = name.rfind('.'); dot != std::string::npos && dot > 0 && name.size() - dot <= 5) {
            name.erase(dot);
        }
        std::ranges::replace(name, '/', '-');
        // File systems allow 255 bytes. The cut falls between two letters of UTF-8.
        Index length = std::min<Index>(name.size(), 200);
        while (length > 0 && (static_cast<unsigned char>(name[length]) & 0xc0U) == 0x80) {
            --length;
        }
        paths.push_back(folder /
                        join(std::string(digits - number.size(), '0'), number, "-", name.substr(0, length), ".wav"));
    }
    return paths;
}

void writeStems(const std::filesystem::path& folder, const Snapshot& snapshot, Depth depth) {
    const std::vector<std::filesystem::path> paths = stemPaths(folder, snapshot.run());
    for (Index part = 0; part < paths.size(); ++part) {
        snapshot.context().report("Writing stems", part, paths.size());
        const Sound stem = snapshot.run().as<MadeOfParts>().renderParts(snapshot, {part});
        makeFolder(folder);
        writeSound(paths[part], stem, peakOf(stem.samples) > 1 ? Depth::Float : depth);
    }
}

void writeGrains(const std::filesystem::path& path, const std::vector<ListedGrain>& grains) {
    std::string text = "target_start,duration,file,source_start,semitones,gain\r\n";
    for (const ListedGrain& grain : grains) {
        // A spreadsheet would take these for a formula or a number. With ./ before it, it is still the same path.
        const bool misread = grain.file.find_first_of("=+-@\t\r 0123456789") == 0;
        std::string file = misread ? "./" : "";
        for (const char letter : grain.file) {
            file.append(letter == '"' ? 2 : 1, letter);
        }
        text += join(formatFixed(grain.targetSeconds, 4), ",", formatFixed(grain.seconds, 4), ",\"", file, "\",",
                     formatFixed(grain.sourceSeconds, 4), ",", grain.semitones, ",", formatSignificant(grain.gain, 4),
                     "\r\n");
    }
    writeAtomically(path, {text});
}

std::vector<double> costsByIteration(const Snapshot& snapshot) {
    const Steps& steps = snapshot.run().steps();
    std::vector<double> costs;
    for (Index position = 0; position <= snapshot.position(); ++position) {
        if (steps[position].stage == snapshot.step().stage && steps[position].iteration > 0 &&
            endsIteration(steps, position)) {
            costs.push_back(snapshot.other(position).measures().at(rawCost));
        }
    }
    return costs;
}

void writeReport(const std::filesystem::path& path, const Recipe& recipe, const Snapshot& snapshot, double seconds) {
    Json settings = toJson(snapshot.run().settings());
    settings["preset"] = recipe.preset;
    writeAtomically(path, {printJson({{"method", recipe.method},
                                      {"settings", settings},
                                      {"cost", costsByIteration(snapshot)},
                                      {"seconds", seconds}})});
}

} // namespace tessera
