#include "core/storage/project/NeededFiles.h"

#include "core/piece/Changes.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/formats/matrices/FactorNames.h"
#include "core/storage/formats/matrices/MatrixFolder.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

/// Whether the kept grains give the recipe's sound, and leave it a source to go on working with.
bool grainsSuffice(const Recipe& recipe, const Method& method) {
    if (!playsKeptGrains(recipe, method) || !isSettled(recipe, method)) {
        return false;
    }
    const KeptGrains& kept = *recipe.piece.kept;
    const std::string& role = sourceRoleOf(method);
    return std::ranges::any_of(kept.usedSounds(), [&](Index sound) {
        return kept.sounds[sound].placeIn(recipe, role).input < recipe.inputs.at(role).size();
    });
}

void addNeededBy(NeededFiles& needed, const Recipe& recipe, Need need, const Catalogue& catalogue, Loader& loader,
                 Context& context) {
    for (const Index number : recipe.piece.kept ? recipe.piece.kept->usedSounds() : std::set<Index>()) {
        if (const KeptSound& sound = recipe.piece.kept->sounds[number]; sound.builtIn.empty()) {
            needed[sound.input].insert(sound.member);
        }
    }
    if (const Method& method = catalogue.method(recipe.method);
        need == Need::Playing && grainsSuffice(recipe, method)) {
        if (const Input& target = recipe.inputs.at(targetRoleOf(method)).front(); target.builtIn.empty()) {
            needed[target.path].insert("");
        }
        return;
    }
    for (const auto& [role, files] : loader.tickedFiles(recipe, context)) {
        for (const LoadedFile& file : files) {
            const Input& input = recipe.inputs.at(role).at(file.place.input);
            if (std::error_code ignored; file.matrix && is_directory(input.path, ignored)) {
                addMembers(needed, input.path, filesReadOfFolder(filesUnder(input.path, context), context));
            } else if (input.builtIn.empty()) {
                needed[input.path].insert(file.place.member);
            }
        }
    }
}

/// Leaves out of recipes the files that are not needed.
class Narrowing {
public:
    Narrowing(const NeededFiles& needed, const NewPlaces& places) : needed_(needed), places_(places) {}

    [[nodiscard]] bool isNeeded(const Input& input) const {
        return !input.builtIn.empty() || needed_.contains(input.path);
    }

    void apply(Recipe& recipe) {
        for (auto& [role, inputs] : recipe.inputs) {
            std::erase_if(inputs, [this](const Input& input) { return !isNeeded(input); });
            for (Input& input : inputs) {
                if (input.builtIn.empty()) {
                    std::erase_if(input.edits, [&](const auto& edit) { return !holdsNeeded(input.path, edit.first); });
                    input.path = places_.at(input.path);
                }
            }
        }
        if (SharedKeptGrains& kept = recipe.piece.kept) {
            // Takes that share their grains go on sharing them.
            if (!narrowed_.contains(kept)) {
                narrowed_[kept] = share(narrow(*kept));
            }
            kept = narrowed_.at(kept);
        }
    }

private:
    /// `member` is a file, or a folder within the input.
    [[nodiscard]] bool holdsNeeded(const fs::path& input, const std::string& member) const {
        const std::set<std::string>& members = needed_.at(input);
        const auto next = members.lower_bound(member);
        return next != members.end() &&
               (member.empty() || member.ends_with('/') ? next->starts_with(member) : *next == member);
    }

    KeptGrains narrow(KeptGrains kept) {
        std::map<Index, Index> numbers;
        const std::vector<KeptSound> sounds = std::exchange(kept.sounds, {});
        for (Index former = 0; former < sounds.size(); ++former) {
            if (KeptSound sound = sounds[former];
                !sound.builtIn.empty() || (needed_.contains(sound.input) && holdsNeeded(sound.input, sound.member))) {
                sound.input = sound.builtIn.empty() ? places_.at(sound.input) : sound.input;
                numbers[former] = kept.sounds.size();
                kept.sounds.push_back(std::move(sound));
            }
        }
        for (SharedGrain& each : kept.grains) {
            KeptGrain renumbered = *each;
            renumbered.grain.sound = numbers.at(each->grain.sound);
            each = share(std::move(renumbered));
        }
        std::erase_if(kept.rejections, [&](const Rejection& rejection) { return !numbers.contains(rejection.sound); });
        for (Rejection& rejection : kept.rejections) {
            rejection.sound = numbers.at(rejection.sound);
        }
        apply(kept.solvedFor);
        return kept;
    }

    const NeededFiles& needed_;
    const NewPlaces& places_;
    std::map<SharedKeptGrains, SharedKeptGrains> narrowed_;
};

} // namespace

void addMembers(NeededFiles& needed, const fs::path& folder, const std::vector<fs::path>& files) {
    for (const fs::path& file : files) {
        needed[folder].insert(file.lexically_relative(folder).generic_string());
    }
}

void addNeededFiles(NeededFiles& needed, const Project& project, Need need, const Catalogue& catalogue,
                    Context& context) {
    Loader loader(catalogue);
    Project inSight = project;
    inSight.remembered.clear();
    for (const Recipe* recipe : recipesOf(inSight)) {
        addNeededBy(needed, *recipe, need, catalogue, loader, context);
    }
    const CodeCheck check = project.view.compared.check.value_or(CodeCheck());
    for (const fs::path& path : check.files) {
        if (std::error_code ignored; is_directory(path, ignored)) {
            addMembers(needed, path, factorFilesIn(path, context));
        } else {
            needed[path].insert("");
        }
    }
}

Project handedOn(Project project, const NeededFiles& needed, const NewPlaces& places) {
    Narrowing narrowing(needed, places);
    std::erase_if(project.remembered, [&narrowing](const auto& entry) {
        const auto isAllNeeded = [&narrowing](const auto& role) {
            return std::ranges::all_of(role.second, [&](const Input& input) { return narrowing.isNeeded(input); });
        };
        return entry.second.piece.kept || !std::ranges::all_of(entry.second.inputs, isAllNeeded);
    });
    for (Recipe* recipe : recipesOf(project)) {
        narrowing.apply(*recipe);
    }
    if (std::optional<CodeCheck>& check = project.view.compared.check) {
        for (fs::path& path : check->files) {
            path = places.at(path);
        }
    }
    // A folder with fewer files has another fingerprint.
    project.fingerprints.clear();
    project.lastSeenAt.clear();
    return project;
}

} // namespace tessera
