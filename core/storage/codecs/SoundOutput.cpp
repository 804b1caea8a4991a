#include "core/storage/codecs/SoundOutput.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/storage/files/OutputFile.h"

namespace tessera {

Container containerFor(const std::filesystem::path& path, Depth depth, const std::string& flag) {
    const std::string suffix = suffixOf(path);
    if (suffix != ".wav" && suffix != ".flac") {
        throw UsageError(
            join(flag, " cannot be ", inQuotes(path.string()), ". Give a name that ends in .wav or .flac."));
    }
    if (suffix == ".flac" && depth == Depth::Float) {
        throw UsageError(
            join("--bits cannot be float for ", inQuotes(path.string()), ". Give 16 or 24, or write a WAV."));
    }
    return suffix == ".wav" ? Container::Wav : Container::Flac;
}

} // namespace tessera
