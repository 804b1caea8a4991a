#include "app/cli/Listings.h"

#include "core/audio/DeviceJson.h"
#include "core/base/Text.h"
#include "core/storage/codecs/SoundFile.h"
#include "core/storage/files/Json.h"
#include "core/storage/formats/scores/ScoreFile.h"
#include "core/storage/project/Project.h"

#include "core/storage/codecs/Sndfile.h"
#include "core/storage/files/StagedFiles.h"
#include "core/storage/formats/matrices/MatrixCsv.h"
#include <ostream>

namespace tessera::cli {
namespace {

namespace fs = std::filesystem;

Json describeFile(const fs::path& path, Terminal& terminal) {
    const SoundFile file = readSound(InputFile(path), terminal.context());
    terminal.warnAll(file.warnings);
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
    const auto add = [&](const std::string& name, const std::string& bytes) {
        out << addFile(folder / name, bytes).string() << '\n';
    };
    for (const auto& [name, make] : catalogue.builtInSounds) {
        add(name + ".wav", encodeSound(make(), Container::Wav, Depth::Bits24));
    }
    for (const auto& [name, score] : catalogue.builtInScores) {
        add(name + ".txt", scoreToText(score));
    }
    for (const auto& [name, make] : catalogue.builtInMatrices) {
        add(name + ".csv", matrixAsCsv(make()));
    }
    for (const Example& example : catalogue.examples) {
        add(example.key + ".tessera", projectToJson({example.recipe}, folder));
    }
}

} // namespace tessera::cli
