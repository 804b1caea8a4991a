#include "app/cli/Listings.h"

#include "core/audio/DeviceJson.h"
#include "core/base/Text.h"
#include "core/io/Json.h"
#include "core/io/OutputFile.h"
#include "core/io/Project.h"
#include "core/io/ScoreFile.h"
#include "core/io/SoundFile.h"

#include "core/io/matrices/MatrixCsv.h"
#include <ostream>

namespace tessera::cli {
namespace {

namespace fs = std::filesystem;

Json describeFile(const fs::path& path, Terminal& terminal) {
    const SoundFile file = readSound(InputFile(path), terminal.context());
    for (const std::string& warning : file.warnings) {
        terminal.warn(warning);
    }
    const Sound& sound = file.sound;
    return {{"path", path.string()},
            {"rate", sound.rateHz},
            {"channels", sound.channels()},
            {"seconds", sound.seconds()},
            {"rms", rootMeanSquare(arma::mean(sound.samples, 1))}};
}

Json describeFolder(const fs::path& folder, Terminal& terminal) {
    Json files = Json::array();
    for (const fs::path& path : filesUnder(folder, terminal.context())) {
        try {
            files.push_back(describeFile(path, terminal));
        } catch (const FileError& failure) {
            terminal.warn(failure.asSkipped());
        }
    }
    if (files.empty()) {
        throw noSoundsIn(folder);
    }
    return files;
}

} // namespace

void printInfo(const fs::path& path, bool asJson, std::ostream& out, Terminal& terminal) {
    std::error_code ignored;
    const Json described =
        fs::is_directory(path, ignored) ? describeFolder(path, terminal) : describeFile(path, terminal);
    if (asJson) {
        out << printJson(described);
        return;
    }
    for (const Json& file : described.is_array() ? described : Json::array({described})) {
        out << join(onOneLine(file.at("path")), ": ", file.at("rate").get<int>(), " Hz, ",
                    formatCount(file.at("channels"), "channel"), ", ", formatFixed(file.at("seconds"), 3), " s, RMS ",
                    formatSignificant(file.at("rms")), "\n");
    }
}

void printDevices(bool asJson, std::ostream& out) {
    const std::vector<DeviceInfo> devices = listDevices();
    if (asJson) {
        out << devicesToJson(devices);
        return;
    }
    for (const DeviceInfo& device : devices) {
        out << join(device.name, ": ", device.inputChannels, " in, ", device.outputChannels, " out, ", device.rateHz,
                    " Hz", device.isDefaultInput ? ", default input" : "",
                    device.isDefaultOutput ? ", default output" : "", "\n");
    }
    if (devices.empty()) {
        out << "No audio devices were found.\n";
    }
}

void writeDemo(const fs::path& folder, const Catalogue& catalogue, std::ostream& out) {
    makeFolder(folder);
    for (const auto& [name, make] : catalogue.builtInSounds) {
        writeSound(folder / (name + ".wav"), make(), Depth::Bits24);
        out << (folder / (name + ".wav")).string() << '\n';
    }
    for (const auto& [name, score] : catalogue.builtInScores) {
        writeAtomically(folder / (name + ".txt"), {scoreToText(score)});
        out << (folder / (name + ".txt")).string() << '\n';
    }
    for (const auto& [name, make] : catalogue.builtInMatrices) {
        writeMatrixAsCsv(folder / (name + ".csv"), make());
        out << (folder / (name + ".csv")).string() << '\n';
    }
    for (const Example& example : catalogue.examples) {
        saveProject(folder / (example.key + ".tessera"), {example.recipe});
        out << (folder / (example.key + ".tessera")).string() << '\n';
    }
}

} // namespace tessera::cli
