#pragma once

#include "core/base/Error.h"
#include "core/recipe/Parameter.h"
#include "core/recipe/Recipe.h"
#include "core/run/Cache.h"
#include "core/run/LoadedFile.h"
#include "core/run/Run.h"

#include <typeindex>

namespace tessera {

enum class InputKind {
    Sound,
    /// The method then has the scoreParameters().
    Score,
    /// A matrix: a table, an image, or a folder of images or texts.
    Numbers,
};

/// A kind of input that a method takes. Its key is also its flag.
struct InputRole {
    std::string key;
    std::string label;
    std::string help;
    /// Takes several files, and folders.
    bool many = false;
    bool required = true;
    InputKind kind = InputKind::Sound;
    /// For a matrix, where the settings may say which edges of a table are labels. Otherwise the reader decides.
    std::function<std::optional<TableLabels>(const Settings&)> labelsOf;
    /// Few users need it, so its list is folded away with the further settings.
    bool folded = false;
};

/// Other defaults for some settings.
struct Preset {
    std::string key;
    std::string label;
    Settings settings;
};

/// The preset that suits a user's own sound.
struct PresetAdvice {
    std::string preset;
    /// Why, as a sentence for the user.
    std::string reason;
};

/// Two variants of a recipe that are worth seeing side by side.
struct Contrast {
    std::string label;
    /// The variants' names, and what each changes. A setting that only the first changes keeps the user's value
    /// in the second, unless that is the first's too; then it takes its default.
    std::string firstName;
    std::string secondName;
    Settings first;
};

/// The sources have nothing that could be played. That leaves one stretch of an arranged piece silent, and is a failure
/// anywhere else.
class NothingToPlay : public Error {
public:
    using Error::Error;
};

/// What a method must say for its results to be kept and arranged. Its first input is the target and its second the
/// sources, and the result for a trimmed target must be much the same as that stretch of the whole result.
struct Arranging {
    /// Whether these settings give a run with an arrangement.
    std::function<bool(const Settings&)> suits;
    /// The preset to offer when they do not.
    std::string preset;
    /// The setting that can be drawn as a curve.
    std::string curveKey;
    /// The settings that no section has its own value of.
    std::vector<std::string> sharedKeys;
    /// The run that plays `kept`, whose sounds are the sources of `inputs`. Where there is a `solver`, it has that
    /// run's steps and pictures, and `kept` takes the place of its last sound.
    std::function<SharedRun(const LoadedInputs& inputs, const Settings&, Arrangement kept, SharedRun solver)> keptRun;
};

/// Makes a method's runs, and knows their facets before there is one.
class RunFactory {
public:
    /// Refuses a job that would not fit in memory before it allocates. Keeps its analyses in the cache.
    using Prepare = std::function<SharedRun(const LoadedInputs&, const Settings&, Cache&, Context&)>;
    /// What `prepare` would still need, beyond the sounds and what the cache holds. It is asked before the files are
    /// decoded, so it may use their lengths, rates and channels, and not their samples.
    using Estimate = std::function<Demand(const LoadedInputs&, const Settings&, Cache&)>;

    /// `Runs` are the classes that `prepare` may return. The factory offers a facet when any of them has it.
    template <typename... Runs>
    static RunFactory of(Prepare prepare, Estimate estimate = {}) {
        RunFactory factory;
        factory.prepare = std::move(prepare);
        factory.estimate = std::move(estimate);
        (factory.noteFacets<Runs, Factorisation, Tabulated, LearnsFactors, Audible, MadeOfParts, MadeOfGrains,
                            Streaming>(),
         ...);
        return factory;
    }

    template <typename Facet>
    [[nodiscard]] bool offers() const {
        return facets_.contains(typeid(Facet));
    }

    Prepare prepare;
    /// Optional.
    Estimate estimate;

private:
    template <typename Made, typename... Facets>
    void noteFacets() {
        for (const auto& [facet, has] : {std::pair(&typeid(Facets), std::is_base_of_v<Facets, Made>)...}) {
            if (has) {
                facets_.insert(*facet);
            }
        }
    }

    std::set<std::type_index> facets_;
};

/// All that the window and the command line know about a method.
struct Method {
    /// Its command, and its name in projects.
    std::string key;
    std::string label;
    std::string summary;
    std::vector<InputRole> inputs;
    std::vector<Parameter> parameters;
    /// The first is the default.
    std::vector<Preset> presets;
    /// The keys of the presets whose runs are Streaming. The first is the default for live input.
    std::vector<std::string> livePresets;
    /// Choices that change the picture and not the result.
    std::vector<Parameter> viewOptions;
    std::optional<Contrast> contrast;
    /// Throws a UsageError for settings that do not go together.
    std::function<void(const Settings&)> checkTogether;
    /// Optional. Where it gives an analysis, the role's files are not held in memory: they have a recording and no
    /// sound, and the analysis is run while they are first read.
    std::function<std::optional<Analysis>(const std::string& role, const Settings&)> analysisOf;
    RunFactory runs;
    /// Where given, the values that make a preset behave as it did when format 1 was written. Each recipe of a format 1
    /// file gets them over the preset's defaults and under its own settings. The preset's key is never empty.
    std::function<Settings(const std::string& preset)> formatOneSettings;
    /// Optional. Listens to the sound of the first role, for a user who has not chosen a preset.
    std::function<PresetAdvice(const Recording&, const Context&)> advisePreset;
    std::optional<Arranging> arranging;

    [[nodiscard]] bool arranges(const Settings& settings) const { return arranging && arranging->suits(settings); }

    /// The choice among the presets.
    [[nodiscard]] Parameter presetParameter() const;

    /// A recipe with all the preset's settings and no inputs. An empty key is the default preset.
    [[nodiscard]] Recipe recipe(const std::string& presetKey = {}) const;

    /// Throws a UsageError for anything in `recipe` that is missing, unknown or out of range.
    void check(const Recipe& recipe) const;
    /// The same, except that it lets settings pass that are only wrong together.
    void checkEach(const Recipe& recipe) const;
    void checkSettings(const Settings& settings) const;

    /// The two recipes of `contrast` that go with `recipe`.
    [[nodiscard]] std::pair<Recipe, Recipe> contrasted(const Recipe& recipe) const;

    /// A value for each view option: the one in `changed` where that is valid, or else the default.
    [[nodiscard]] Settings viewSettings(const Settings& changed) const;

    /// "r = 3, p = 10 …": the settings in sight, the seed, and any other that differs from the preset.
    /// An automatic one has its number from `resolved`, where that has one.
    [[nodiscard]] std::string describeSettings(const Recipe& recipe, const Settings& resolved = {}) const;
};

} // namespace tessera
