#include "core/storage/export/Results.h"

#include "core/run/Separation.h"
#include "core/storage/files/Json.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/StoredPaths.h"

namespace tessera {
namespace {

constexpr Index npyHeaderBytes = 128;

std::string npyHeaderOf(const Matrix& matrix) {
    static_assert(std::endian::native == std::endian::little);
    std::string header("\x93NUMPY\1\0", 8);
    header += {static_cast<char>(npyHeaderBytes - 10), '\0'};
    header += join("{'descr': '<f4', 'fortran_order': True, 'shape': (", std::to_string(matrix.n_rows), ", ",
                   std::to_string(matrix.n_cols), "), }");
    header.resize(npyHeaderBytes - 1, ' ');
    return header + "\n";
}

std::string_view npyCellsOf(const Matrix& matrix) {
    return {reinterpret_cast<const char*>(matrix.memptr()), bytesOf(matrix)};
}

std::string nameInList(const ListedGrain& grain, const std::vector<Input>& inputs, FileNaming naming) {
    const SoundPlace& sound = grain.sound;
    // A locked section may play a sound that is no longer an input.
    const bool isInput = sound.input < inputs.size();
    if (isInput && !inputs[sound.input].builtIn.empty()) {
        return grain.file;
    }
    if (naming == FileNaming::FullPath) {
        return storedForm(plainForm(grain.file));
    }
    if (!isInput) {
        return Input{grain.file}.name();
    }
    const std::string name = inputs[sound.input].name();
    const bool isShared = std::ranges::count(inputs, name, &Input::name) > 1;
    return join(isShared ? join(sound.role, " ", sound.input + 1, "/") : "", name, sound.member.empty() ? "" : "/",
                sound.member);
}

} // namespace

ExportSize sizeOf(const NamedMatrices& matrices) {
    ExportSize size{matrices.size()};
    for (const auto& [name, matrix] : matrices) {
        size.bytes += static_cast<double>(npyHeaderBytes + bytesOf(*matrix));
    }
    return size;
}

void writeMatrices(const std::filesystem::path& folder, const NamedMatrices& matrices, const FilesInUse& inUse,
                   const Context& context) {
    std::vector<std::filesystem::path> paths;
    for (const auto& [name, matrix] : matrices) {
        paths.push_back(folder / (name + ".npy"));
    }
    OwnFiles files(folder, "matrices", context);
    files.requireRoomFor(paths, inUse);
    Index done = 0;
    for (const auto& [name, matrix] : matrices) {
        context.report("Writing the matrices", done, matrices.size());
        files.write(paths[done++], {npyHeaderOf(*matrix), npyCellsOf(*matrix)});
    }
    files.commit();
}

std::vector<ListedGrain> listedGrains(const Snapshot& snapshot, const Recipe& recipe, FileNaming naming) {
    std::vector<ListedGrain> grains = snapshot.run().as<MadeOfGrains>().grains(snapshot);
    std::map<std::string, std::string> namesByFile;
    for (ListedGrain& grain : grains) {
        const auto [known, isNew] = namesByFile.try_emplace(grain.file);
        if (isNew) {
            known->second = nameInList(grain, recipe.inputs.at(grain.sound.role), naming);
        }
        grain.file = known->second;
    }
    return grains;
}

std::string grainList(const std::vector<ListedGrain>& grains, int decimals) {
    std::string text = "target_start,duration,file,source_start,semitones,gain\r\n";
    for (const ListedGrain& grain : grains) {
        // A spreadsheet would take these for a formula or a number. With ./ before it, it is still the same path.
        const bool misread = grain.file.find_first_of("=+-@\t\r 0123456789") == 0;
        std::string file = misread ? "./" : "";
        for (const char letter : grain.file) {
            file.append(letter == '"' ? 2 : 1, letter);
        }
        text += join(formatFixed(grain.targetSeconds, decimals), ",", formatFixed(grain.seconds, decimals), ",\"", file,
                     "\",", formatFixed(grain.sourceSeconds, decimals), ",", grain.semitones, ",",
                     formatSignificant(grain.gain, 4), "\r\n");
    }
    return text;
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
    Json report{
        {"method", recipe.method}, {"settings", settings}, {"cost", costsByIteration(snapshot)}, {"seconds", seconds}};
    for (const StemQuality& stem : qualityOfStems(snapshot)) {
        report["stems"].push_back({{"stem", stem.stem},
                                   {"true-stem", stem.truth},
                                   {"si-sdr", stem.siSdrDb},
                                   {"si-sdr-of-mix", stem.mixSiSdrDb}});
    }
    writeAtomically(path, {printJson(report)});
}

} // namespace tessera
