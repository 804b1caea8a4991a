#include "core/storage/library/Loader.h"

#include "core/base/Text.h"
#include "core/piece/Changes.h"
#include "core/storage/library/InputListing.h"
#include "core/storage/library/KeptSounds.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

/// Gives the files that the method takes whole the sounds that are in memory, and returns those that still lack one.
std::vector<LoadedFile*> shareHeldSounds(LoadedInputs& inputs, const InputListing& listing, Cache& cache) {
    std::vector<LoadedFile*> lacking;
    for (auto& [role, files] : inputs) {
        for (Index number = 0; listing.takesWhole(role) && number < files.size(); ++number) {
            LoadedFile& file = files[number];
            if (file.sound) {
                file.sound = cache.get(file.identity, [&file] { return file.sound; });
            } else if (file.sound = cache.find<Sound>(file.identity); file.recording && !file.sound) {
                lacking.push_back(&file);
            }
        }
    }
    return lacking;
}

/// Throws TooLarge unless there is room to decode `lacking`, and for the run that is to be made of `prepared`.
void requireRoom(const std::vector<LoadedFile*>& lacking, const Prepared& prepared, const Method& method,
                 Cache& cache) {
    double seconds = 0;
    double bytes = 0;
    double largestBytes = 0;
    for (const LoadedFile* file : lacking) {
        const auto own = static_cast<double>(file->kept().size() * file->recording->channels() * sizeof(float));
        seconds += file->keptSeconds();
        bytes += own;
        largestBytes = std::max(largestBytes, own);
    }
    const Demand demand = method.runs.estimate ? method.runs.estimate(prepared.inputs, prepared.recipe.settings, cache)
                                               : Demand{.job = join("Holding ", formatDuration(seconds), " of sound"),
                                                        .waysOut = "Use fewer or shorter sounds."};
    // A file is held twice for a moment while it is put together, which is over before the run is made.
    requireMemory(bytes + std::max(largestBytes, demand.bytes), demand.job, demand.waysOut);
}

LoadedInputs withoutSounds(LoadedInputs inputs) {
    for (auto& role : inputs) {
        for (LoadedFile& file : role.second) {
            file.sound.reset();
        }
    }
    return inputs;
}

void decodeSounds(const std::vector<LoadedFile*>& files, Context& context) {
    context.forEachReporting("Reading the sounds", files.size(), [&](Index number) {
        LoadedFile& file = *files[number];
        const auto* onDisk = dynamic_cast<const FileRecording*>(file.recording.get());
        file.sound =
            share(onDisk != nullptr ? onDisk->decode(file.kept(), context)
                                    : Sound{file.recording->rateHz(), file.recording->read(file.kept(), context)});
    });
}

} // namespace

bool isUnticked(const Recipe& recipe, const SoundPlace& place) {
    return recipe.inheritedEditOf(place).excluded;
}

Loader::Loader(const Catalogue& catalogue) : catalogue_(&catalogue), library_(std::make_unique<Library>()) {}

Loader::~Loader() = default;

Prepared Loader::load(const Recipe& recipe, Context& context, const FilesListener& onFiles) {
    const Method& method = catalogue_->method(recipe.method);
    method.check(recipe);
    InputListing listing(recipe, method, *catalogue_, cache_, context);
    const std::function<void()> announce = [&] { onFiles(withoutSounds(listing.listed())); };
    const auto scan = [&](const Library::Files& files) {
        library_->scan(files, context, onFiles ? announce : nullptr);
        listing.requireUsable();
    };
    library_->recall(listing.files(), context);
    listing.requireUsable();

    // No sound is kept until all lengths are known. So a file whose header gives none is read through once for that.
    Library::Files unknown = listing.unscanned(true);
    library_->readHeaders(unknown, context);
    std::erase_if(unknown, [](const LibraryFile* file) { return file->fromHeader || file->failure; });
    for (LibraryFile* file : unknown) {
        file->keepsSound = false;
    }
    scan(unknown);
    scan(listing.unscanned(false));

    Prepared prepared{recipe};
    const auto gather = [&] {
        prepared.decoded = listing.listed();
        prepared.inputs = listing.ticked(prepared.decoded);
        return shareHeldSounds(prepared.inputs, listing, cache_);
    };
    std::vector<LoadedFile*> lacking = gather();
    try {
        if (!lacking.empty()) {
            requireRoom(lacking, prepared, method, cache_);
        }
        if (const Library::Files rest = listing.unscanned(true); !rest.empty()) {
            scan(rest);
            lacking = gather();
        }
    } catch (const TooLarge&) {
        if (onFiles) {
            onFiles(withoutSounds(listing.listed()));
        }
        throw;
    }
    decodeSounds(lacking, context);
    shareHeldSounds(prepared.inputs, listing, cache_);
    prepared.decoded = withoutSounds(std::move(prepared.decoded));
    prepared.fingerprints = listing.fingerprints();
    prepared.warnings = listing.warnings();
    library_->dropUnused();
    return prepared;
}

LoadedInputs Loader::tickedFiles(const Recipe& recipe, Context& context) {
    InputListing listing(recipe, catalogue_->method(recipe.method), *catalogue_, cache_, context);
    for (LibraryFile& file : listing.files()) {
        file.keepsSound = false;
        file.analysis = nullptr;
    }
    library_->recall(listing.files(), context);
    for (const bool ofWholeRoles : {true, false}) {
        library_->scan(listing.unscanned(ofWholeRoles), context, nullptr);
    }
    listing.requireUsable();
    return listing.ticked(listing.listed());
}

Prepared Loader::prepare(Prepared loaded, Context& context) {
    const Method& method = catalogue_->method(loaded.recipe.method);
    try {
        if (method.arranging && loaded.inputs.at(sourceRoleOf(method)).empty()) {
            throw allMuted(sourceRoleOf(method));
        }
        loaded.run = method.runs.prepare(loaded.inputs, loaded.recipe.settings, cache_, context);
        std::ranges::copy(loaded.run->remarks(), std::back_inserter(loaded.warnings));
    } catch (const NothingToPlay& nothing) {
        // An arranged piece is still there to be shown and heard. It only has no steps of the solver.
        if (!loaded.recipe.piece.arranged || !playsKeptGrains(settle(loaded.recipe, context), method)) {
            throw;
        }
        loaded.warnings.emplace_back(nothing.what());
    }
    if (const Recipe settled = settle(loaded.recipe, context); playsKeptGrains(settled, method)) {
        addKeptRun(loaded, settled, {settled, method, loaded.inputs.at(sourceRoleOf(method))}, context);
    }
    return loaded;
}

Recipe Loader::settle(Recipe recipe, Context& context) {
    const Method& method = catalogue_->method(recipe.method);
    if (isSettled(recipe, method)) {
        return recipe;
    }
    if (!recipe.piece.arranged || (recipe.piece.kept && hasOtherTarget(recipe, method))) {
        removePiece(recipe);
        return recipe;
    }
    const Prepared loaded = load(recipe, context);
    KeptGrains mended = PieceSolver(recipe, method, loaded.inputs, cache_, context).mended();
    recipe.piece.kept = share(std::move(mended));
    if (!isSettled(recipe, method)) {
        // The window asks until a recipe is settled, and would never stop.
        throw std::logic_error("Tessera has failed to solve this edit of the piece.");
    }
    return recipe;
}

Prepared Loader::prepareKept(const Recipe& recipe, Context& context) {
    const Method& method = catalogue_->method(recipe.method);
    const std::string& role = sourceRoleOf(method);
    const KeptGrains& kept = *recipe.piece.kept;
    const std::set<Index> used = kept.usedSounds();
    if (used.empty() || !std::ranges::all_of(used, [&](Index sound) { return isInItsPlace(kept.sounds[sound]); })) {
        // The whole library is the place to look for a file that has been moved.
        Prepared prepared = load(recipe, context);
        addKeptRun(prepared, recipe, {recipe, method, prepared.inputs.at(role)}, context);
        return prepared;
    }
    method.check(recipe);
    Prepared prepared = load(recipeOfSounds(recipe, method, used), context);
    prepared.recipe = recipe;
    KeptSounds sounds(recipe, method, {});
    sounds.takeInOrder(used, prepared.inputs.at(role));
    prepared.decoded[role] = sounds.sources();
    std::erase_if(prepared.decoded[role],
                  [&](const LoadedFile& file) { return file.place.input >= recipe.inputs.at(role).size(); });
    addKeptRun(prepared, recipe, std::move(sounds), context);
    return prepared;
}

void Loader::addKeptRun(Prepared& prepared, const Recipe& recipe, KeptSounds sounds, Context& context) {
    const Method& method = catalogue_->method(recipe.method);
    const std::string& role = sourceRoleOf(method);
    std::set<Index> others = sounds.lacking();
    std::erase_if(others, [&](Index sound) { return !isInItsPlace(recipe.piece.kept->sounds[sound]); });
    if (!others.empty()) {
        sounds.takeInOrder(others, load(recipeOfSounds(recipe, method, others), context).inputs.at(role));
    }
    sounds.takeByContent(prepared.decoded.at(role));
    sounds.giveUp();
    std::ranges::copy(sounds.warnings(), std::back_inserter(prepared.warnings));
    prepared.inputs[role] = sounds.sources();
    // The rest of the library may change as it likes, without a warning.
    const fs::path& target = recipe.inputs.at(targetRoleOf(method)).front().path;
    std::erase_if(prepared.fingerprints, [&target](const auto& input) { return input.first != target; });
    prepared.run =
        method.arranging.value().keptRun(prepared.inputs, recipe.settings, sounds.arrangement(), prepared.run);
}

std::optional<Alternative> Loader::nextAlternative(const Recipe& recipe, const Prepared& loaded,
                                                   const SharedGrain& grain, const std::vector<Alternative>& earlier,
                                                   Context& context) {
    return PieceSolver(recipe, catalogue_->method(recipe.method), loaded.inputs, cache_, context)
        .nextAlternative(grain, earlier);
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
