#include "core/storage/library/InputListing.h"

#include "core/base/Random.h"
#include "core/base/Text.h"
#include "core/storage/formats/scores/ScoreFile.h"

#include "core/piece/Changes.h"
#include "core/storage/formats/matrices/MatrixFile.h"
#include <charconv>

namespace tessera {
namespace {

namespace fs = std::filesystem;

std::string inHexadecimal(std::uint64_t value) {
    std::array<char, 16> digits{};
    return {digits.data(), std::to_chars(digits.begin(), digits.end(), value, 16).ptr};
}

template <typename Entry>
const Entry& builtInOf(const std::map<std::string, Entry>& all, const std::string& kind, const std::string& name) {
    if (!all.contains(name)) {
        throw Error(join("This version of Tessera has no built-in ", kind, " ", inQuotes(name), ". Choose another."));
    }
    return all.at(name);
}

LoadedFile loadScore(const Input& input, const Settings& settings, const Catalogue& catalogue,
                     Fingerprints& fingerprints, std::vector<std::string>& warnings, const Context& context) {
    if (input.builtIn.empty()) {
        const InputFile file(input.path);
        fingerprints[input.path] = inHexadecimal(file.fingerprint(context));
        ScoreReading reading = readScore(file, scoreOptionsOf(settings));
        warnings = std::move(reading.warnings);
        return {.name = input.name(), .path = input.path, .score = share(std::move(reading.score))};
    }
    return {.name = input.name(), .score = share(builtInOf(catalogue.builtInScores, "score", input.builtIn))};
}

LoadedFile loadMatrix(const Input& input, std::optional<TableLabels> labels, const Catalogue& catalogue, Cache& cache,
                      Fingerprints& fingerprints, std::vector<std::string>& warnings, Context& context) {
    std::shared_ptr<const MatrixReading> reading;
    if (input.builtIn.empty()) {
        reading = readMatrixOnce(input.path, labels, cache, context);
        fingerprints[input.path] = inHexadecimal(reading->fingerprint);
    } else if (!input.typed.empty()) {
        reading = share(readTypedMatrix(input.typed, labels));
    } else {
        reading = share(MatrixReading{builtInOf(catalogue.builtInMatrices, "matrix", input.builtIn)()});
    }
    warnings = reading->warnings;
    return {.name = input.name(), .path = input.path, .matrix = {reading, &reading->matrix}};
}

LoadedFile loadBuiltIn(const std::string& name, const Catalogue& catalogue, Cache& cache) {
    const auto make = builtInOf(catalogue.builtInSounds, "sound", name);
    const SoundIdentity identity{name};
    const SharedSound sound = cache.get(identity, [&] { return share(make()); });
    std::uint64_t fingerprint = 0;
    for (const char letter : name) {
        fingerprint = scramble(fingerprint + static_cast<unsigned char>(letter));
    }
    return {.name = name, .identity = identity, .sound = sound, .recording = cache.get(identity, [&] {
                return recordingOf(sound, fingerprint);
            })};
}

bool isExport(const LibraryFile& file) {
    return file.recording && file.recording->record().facts.isExport;
}

void applyTrim(LoadedFile& file) {
    const Recording& whole = *file.recording;
    Range kept = Grid{0, 1.0 / whole.rateHz()}.cellsIn(*file.edit.trim, whole.length());
    // A header may promise less than there is, so only a scanned file can be said to be too short.
    if (kept.size() == 0 && whole.fingerprint() == 0) {
        kept = {0, 1};
    }
    if (kept.size() == 0) {
        throw Error(join(inQuotes(file.name), " ends before its trim starts, at ", formatDuration(file.edit.trim->low),
                         ". Trim it again."));
    }
    file.identity.trimmed = kept;
    file.sound.reset();
}

} // namespace

NothingToPlay allMuted(const std::string& role) {
    return NothingToPlay{join("Every --", role, " is muted. Leave at least one to be heard.")};
}

InputListing::InputListing(const Recipe& recipe, const Method& method, const Catalogue& catalogue, Cache& cache,
                           Context& context)
    : recipe_(recipe), method_(method) {
    for (const InputRole& role : method.inputs) {
        if (auto analysis = method.analysisOf && role.kind == InputKind::Sound
                                ? method.analysisOf(role.key, recipe.settings)
                                : std::nullopt) {
            analyses_[role.key] = std::move(*analysis);
        }
        for (Index number = 0; recipe.inputs.contains(role.key) && number < recipe.inputs.at(role.key).size();
             ++number) {
            const Input& input = recipe.inputs.at(role.key)[number];
            Group& group = groups_.emplace_back();
            group.input = &input;
            group.place = {role.key, number};
            if (role.kind != InputKind::Sound) {
                addScoreOrMatrix(group, role, catalogue, cache, context);
            } else if (input.builtIn.empty()) {
                addFiles(group, role, context);
            } else {
                group.ready = loadBuiltIn(input.builtIn, catalogue, cache);
            }
        }
    }
}

void InputListing::addScoreOrMatrix(Group& group, const InputRole& role, const Catalogue& catalogue, Cache& cache,
                                    Context& context) {
    const Settings& settings = recipe_.settings;
    try {
        group.ready = role.kind == InputKind::Score
                          ? loadScore(*group.input, settings, catalogue, ofReadyFiles_, group.warnings, context)
                          : loadMatrix(*group.input, role.labelsOf ? role.labelsOf(settings) : std::nullopt, catalogue,
                                       cache, ofReadyFiles_, group.warnings, context);
    } catch (const FileError&) {
        if (!isUnticked(recipe_, group.place)) {
            throw;
        }
    }
}

void InputListing::addFiles(Group& group, const InputRole& role, const Context& context) {
    const fs::path& path = group.input->path;
    std::error_code ignored;
    group.isFolder = role.many && fs::is_directory(path, ignored);
    group.prefixLetters = (path / "").generic_string().size();
    const std::string origin =
        fs::absolute(group.isFolder ? path / "" : path, ignored).lexically_normal().generic_string();
    const Analysis* analysis = takesWhole(role.key) ? nullptr : &analyses_.at(role.key);
    group.files.begin = files_.size();
    for (fs::path& found : group.isFolder ? filesUnder(path, context) : std::vector{path}) {
        LibraryFile& file = files_.emplace_back();
        file.path = std::move(found);
        const SoundPlace place{role.key, group.place.input, memberOf(group, file)};
        file.origin = origin + place.member;
        if (!isUnticked(recipe_, place)) {
            file.analysis = analysis;
            file.keepsSound = analysis == nullptr && !recipe_.editOf(place).trim;
        }
    }
    group.files.end = files_.size();
}

std::string InputListing::memberOf(const Group& group, const LibraryFile& file) {
    const std::string path = file.path.generic_string();
    return group.isFolder ? path.substr(std::min<Index>(group.prefixLetters, path.size())) : "";
}

std::span<const LibraryFile> InputListing::filesOf(const Group& group) const {
    return std::span(files_).subspan(group.files.begin, group.files.size());
}

bool InputListing::hasSounds(const Group& group) const {
    return group.ready || std::ranges::any_of(filesOf(group), [](const LibraryFile& file) { return !file.failure; });
}

std::vector<const LibraryFile*> InputListing::offeredBy(const Group& group) const {
    const bool hasOthers =
        std::ranges::any_of(filesOf(group), [](const LibraryFile& file) { return !file.failure && !isExport(file); });
    std::vector<const LibraryFile*> offered;
    for (const LibraryFile& file : filesOf(group)) {
        if (!file.failure && !(hasOthers && isExport(file))) {
            offered.push_back(&file);
        }
    }
    return offered;
}

Library::Files InputListing::unscanned(bool ofWholeRoles) {
    Library::Files found;
    for (const Group& group : groups_) {
        for (Index number = group.files.begin; number < group.files.end; ++number) {
            if (files_[number].needsScan() && takesWhole(group.place.role) == ofWholeRoles) {
                found.push_back(&files_[number]);
            }
        }
    }
    return found;
}

void InputListing::requireUsable() const {
    for (const Group& group : groups_) {
        if (!hasSounds(group) && !isUnticked(recipe_, group.place)) {
            throw group.isFolder ? noSoundsIn(group.input->path) : FileError(*filesOf(group).front().failure);
        }
    }
}

LoadedInputs InputListing::listed() const {
    LoadedInputs all;
    for (const InputRole& role : method_.inputs) {
        all[role.key] = {};
    }
    for (const Group& group : groups_) {
        std::vector<LoadedFile>& list = all[group.place.role];
        if (group.ready) {
            LoadedFile& file = list.emplace_back(*group.ready);
            file.place = group.place;
            file.sound = takesWhole(group.place.role) ? file.sound : nullptr;
        } else if (!hasSounds(group)) {
            list.push_back({.name = group.input->name(), .place = group.place, .path = group.input->path});
        }
        for (const LibraryFile* file : offeredBy(group)) {
            if (const SharedRecording recording = file->recording ? file->recording : file->fromHeader) {
                list.push_back({.name = file->path.filename().string(),
                                .identity = {file->origin, recording->fingerprint()},
                                .sound = file->sound,
                                .place = {group.place.role, group.place.input, memberOf(group, *file)},
                                .path = file->path,
                                .recording = recording});
            }
        }
    }
    return all;
}

LoadedInputs InputListing::ticked(const LoadedInputs& all) const {
    LoadedInputs inputs;
    for (const InputRole& role : method_.inputs) {
        std::vector<LoadedFile>& list = inputs[role.key];
        list.reserve(all.at(role.key).size());
        for (const LoadedFile& file : all.at(role.key)) {
            if (isUnticked(recipe_, file.place)) {
                continue;
            }
            list.emplace_back(file).edit = recipe_.inheritedEditOf(file.place);
            if (list.back().edit.trim && file.recording) {
                applyTrim(list.back());
            }
        }
        // Pins and locked sections play on without their sounds' ticks.
        const bool playsWithout = recipe_.piece.arranged && playsKeptGrains(recipe_, method_) &&
                                  role.key == sourceRoleOf(method_) && isSettled(recipe_, method_);
        if (role.required && list.empty() && !playsWithout) {
            throw allMuted(role.key);
        }
    }
    return inputs;
}

Fingerprints InputListing::fingerprints() const {
    Fingerprints all = ofReadyFiles_;
    for (const Group& group : groups_) {
        if (group.ready || !hasSounds(group)) {
            continue;
        }
        // Projects store this, so it must stay as it is.
        std::uint64_t fingerprint = 0;
        for (const LibraryFile* file : offeredBy(group)) {
            fingerprint = scramble(fingerprint + file->recording->fingerprint());
        }
        all[group.input->path] = inHexadecimal(fingerprint);
    }
    return all;
}

std::vector<std::string> InputListing::warnings() const {
    std::vector<std::string> sentences;
    for (const Group& group : groups_) {
        if (!isUnticked(recipe_, group.place)) {
            std::ranges::copy(group.warnings, std::back_inserter(sentences));
        }
        for (const LibraryFile& file : filesOf(group)) {
            if (!file.failure) {
                std::ranges::move(file.recording->record().facts.warnings(file.path), std::back_inserter(sentences));
            } else if (group.isFolder) {
                sentences.push_back(file.failure->asSkipped());
            }
        }
        const auto files = filesOf(group);
        if (const auto exports = std::ranges::count_if(files, isExport);
            exports > 0 && !isExport(*offeredBy(group).front())) {
            sentences.push_back(join("Left out ", formatCount(static_cast<double>(exports), "sound"),
                                     " that Tessera exported into ", inQuotes(group.input->name()), ", such as ",
                                     inQuotes(memberOf(group, *std::ranges::find_if(files, isExport))),
                                     ". To use an export, add it by itself."));
        }
    }
    return sentences;
}

} // namespace tessera
