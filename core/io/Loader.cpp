#include "core/io/Loader.h"

#include "core/base/Random.h"
#include "core/base/Sound.h"
#include "core/base/Text.h"
#include "core/io/ScoreFile.h"
#include "core/io/SoundFile.h"

#include <charconv>

namespace tessera {
namespace {

namespace fs = std::filesystem;

struct KnownFile {
    SoundFile content;
    std::uint64_t fingerprint = 0;
};

SoundIdentity identityOf(const fs::path& path) {
    std::error_code ignored;
    const auto modified = static_cast<std::uint64_t>(fs::last_write_time(path, ignored).time_since_epoch().count());
    return {fs::absolute(path, ignored).lexically_normal(), scramble(modified) + fs::file_size(path, ignored)};
}

std::string inHexadecimal(std::uint64_t value) {
    std::array<char, 16> digits{};
    return {digits.data(), std::to_chars(digits.begin(), digits.end(), value, 16).ptr};
}

LoadedFile loadScore(const Input& input, const Catalogue& catalogue, Fingerprints& fingerprints,
                     const Context& context) {
    if (input.builtIn.empty()) {
        const InputFile file(input.path);
        fingerprints[input.path] = inHexadecimal(file.fingerprint(context));
        return {.name = input.name(), .path = input.path, .score = share(readScore(file))};
    }
    if (!catalogue.builtInScores.contains(input.builtIn)) {
        throw Error(
            join("This version of Tessera has no built-in score ", inQuotes(input.builtIn), ". Choose another."));
    }
    return {.name = input.name(), .score = share(catalogue.builtInScores.at(input.builtIn))};
}

} // namespace

bool Prepared::reads(const fs::path& file) const {
    std::error_code ignored;
    return fs::exists(file, ignored) && std::ranges::any_of(decoded, [&](const auto& role) {
               return std::ranges::any_of(
                   role.second, [&](const LoadedFile& sound) { return fs::equivalent(file, sound.path, ignored); });
           });
}

struct Loader::Entry {
    fs::path path;
    SoundIdentity identity;
    std::shared_ptr<const KnownFile> file;
    std::optional<FileError> failure;
};

void Loader::read(std::vector<Entry>& entries, Context& context) {
    for (Entry& entry : entries) {
        entry.identity = identityOf(entry.path);
        entry.file = cache_.find<KnownFile>(entry.identity);
    }
    context.forEachReporting("Reading the sounds", entries.size(), [&](Index index) {
        Entry& entry = entries[index];
        try {
            if (!entry.file) {
                const InputFile file(entry.path);
                entry.file = share(KnownFile{readSound(file, context), file.fingerprint(context)});
            }
        } catch (const FileError& failure) {
            entry.failure = failure;
        }
    });
    for (const Entry& entry : entries) {
        cache_.get(entry.identity, [&entry] { return entry.file; });
    }
}

void Loader::add(const Input& input, Index number, const InputRole& role, Prepared& into, Context& context) {
    std::vector<LoadedFile>& sounds = into.decoded[role.key];
    if (role.isScore) {
        sounds.emplace_back(loadScore(input, *catalogue_, into.fingerprints, context)).place = {role.key, number};
        return;
    }
    if (!input.builtIn.empty()) {
        const auto maker = catalogue_->builtInSounds.find(input.builtIn);
        if (maker == catalogue_->builtInSounds.end()) {
            throw Error(
                join("This version of Tessera has no built-in sound ", inQuotes(input.builtIn), ". Choose another."));
        }
        const SoundIdentity identity{input.builtIn};
        const SharedSound sound = cache_.get(identity, [&] { return share(maker->second()); });
        std::uint64_t fingerprint = 0;
        for (const char letter : input.builtIn) {
            fingerprint = scramble(fingerprint + static_cast<unsigned char>(letter));
        }
        sounds.push_back({.name = input.builtIn,
                          .identity = identity,
                          .sound = sound,
                          .place = {role.key, number},
                          .recording = cache_.get(identity, [&] { return recordingOf(sound, fingerprint); })});
        return;
    }
    std::error_code ignored;
    const bool folder = role.many && fs::is_directory(input.path, ignored);
    std::vector<Entry> entries;
    for (fs::path& path : folder ? filesUnder(input.path, context) : std::vector{input.path}) {
        entries.push_back({std::move(path)});
    }
    read(entries, context);
    const Index earlier = sounds.size();
    std::uint64_t fingerprint = 0;
    for (const Entry& entry : entries) {
        if (entry.failure && !folder) {
            throw FileError(*entry.failure);
        }
        if (entry.failure) {
            into.warnings.push_back(entry.failure->asSkipped());
            continue;
        }
        const SoundFile& content = entry.file->content;
        sounds.push_back({entry.path.filename().string(),
                          entry.identity,
                          SharedSound(entry.file, &content.sound),
                          {role.key, number, folder ? entry.path.lexically_relative(input.path).string() : ""},
                          entry.path});
        sounds.back().recording =
            cache_.get(entry.identity, [&] { return recordingOf(sounds.back().sound, entry.file->fingerprint); });
        into.warnings.insert(into.warnings.end(), content.warnings.begin(), content.warnings.end());
        fingerprint = scramble(fingerprint + entry.file->fingerprint);
    }
    if (sounds.size() == earlier) {
        throw noSoundsIn(input.path);
    }
    into.fingerprints[input.path] = inHexadecimal(fingerprint);
}

LoadedFile Loader::edited(LoadedFile file, const Edit& edit) {
    file.edit = edit;
    if (!edit.trim || !file.sound) {
        return file;
    }
    const Sound& whole = *file.sound;
    const Range kept = Grid{0, 1.0 / whole.rateHz}.cellsIn(*edit.trim, whole.length());
    if (kept.size() == 0) {
        throw Error(join(inQuotes(file.name), " ends before its trim starts, at ", formatDuration(edit.trim->low),
                         ". Trim it again."));
    }
    file.identity.trimmed = kept;
    file.sound = cache_.get(file.identity, [&] {
        return share(Sound{whole.rateHz, whole.samples.rows(kept.begin, kept.end - 1)});
    });
    return file;
}

Prepared Loader::load(const Recipe& recipe, Context& context) {
    const Method& method = catalogue_->method(recipe.method);
    method.check(recipe);
    Prepared prepared{recipe};
    for (const InputRole& role : method.inputs) {
        prepared.inputs[role.key] = {};
        const std::vector<Input> given = recipe.inputsOf(role.key);
        for (Index number = 0; number < given.size(); ++number) {
            try {
                add(given[number], number, role, prepared, context);
            } catch (const FileError&) {
                const SoundPlace place{role.key, number};
                if (!recipe.editOf(place).excluded) {
                    throw;
                }
                prepared.decoded[role.key].push_back(
                    {.name = given[number].name(), .place = place, .path = given[number].path});
            }
        }
        for (const LoadedFile& file : prepared.decoded[role.key]) {
            if (const Edit edit = recipe.editOf(file.place); !edit.excluded) {
                prepared.inputs[role.key].push_back(edited(file, edit));
            }
        }
        if (role.required && prepared.inputs[role.key].empty()) {
            throw Error(join("Every --", role.key, " is muted. Leave at least one to be heard."));
        }
    }
    return prepared;
}

Prepared Loader::prepare(Prepared loaded, Context& context) {
    loaded.run =
        catalogue_->method(loaded.recipe.method).runs.prepare(loaded.inputs, loaded.recipe.settings, cache_, context);
    std::ranges::copy(loaded.run->remarks(), std::back_inserter(loaded.warnings));
    return loaded;
}

std::vector<std::string> describeChanges(const Fingerprints& saved, const Fingerprints& now) {
    std::vector<std::string> sentences;
    for (const auto& [path, fingerprint] : now) {
        if (saved.contains(path) && saved.at(path) != fingerprint) {
            sentences.push_back(join(inQuotes(path.string()),
                                     " has changed since the project last used it, so the result may differ."));
        }
    }
    return sentences;
}

} // namespace tessera
