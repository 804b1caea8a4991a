#include "core/arrangement/Filter.h"
#include "core/base/Text.h"
#include "core/run/ComparisonChoices.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/project/GrainsJson.h"
#include "core/storage/project/PresentationJson.h"
#include "core/storage/project/ProjectFields.h"
#include "core/storage/project/ProjectJson.h"

#include <charconv>

namespace tessera {
namespace {

namespace fs = std::filesystem;

class Reader {
public:
    Reader(Index version, const fs::path& folder, const Catalogue& catalogue)
        : version_(version), folder_(plainForm(folder / "")), catalogue_(catalogue) {}

    Project read(const JsonField& object) {
        for (const JsonField& filter : object.itemsOf("filters")) {
            filters_.push_back(share(filterFromJson(filter)));
        }
        for (const JsonField& kept : object.itemsOf("kept")) {
            kept_.push_back(share(readKeptGrains(kept)));
        }
        project_.recipe = readRecipe(object.at("recipe"));
        const Method& method = catalogue_.method(project_.recipe.method);
        // Settings that clash in a take or a remembered recipe are reported when it is used, and the project opens.
        method.checkTogether(project_.recipe.settings);
        project_.position = readPosition(object);
        project_.takes = readTakes(object, "takes");
        for (const JsonField& stored : object.itemsOf("remembered")) {
            const Recipe recipe = readRecipe(stored);
            project_.remembered[recipe.method] = recipe;
        }
        if (const auto view = object.find("view")) {
            project_.view = readView(*view, method);
            for (const JsonField& part : view->itemsOf("muted")) {
                project_.numberedMutes.insert(part.count());
            }
        }
        return project_;
    }

private:
    /// The relative path comes first, so that a copy of a project's folder uses its own sounds.
    fs::path readPaths(const JsonField& object) {
        fs::path relative = resolveStoredPath(folder_, pathFromJson(object.at("path")));
        const auto stored = object.find("absolute-path");
        fs::path absolute = stored ? resolveStoredPath(folder_, pathFromJson(*stored)) : relative;
        if (absolute == relative || isThere(relative)) {
            return relative;
        }
        if (isThere(absolute)) {
            return absolute;
        }
        project_.lastSeenAt[relative] = absolute;
        return relative;
    }

    Input readInput(const JsonField& object) {
        const std::string typed = object.textOf("typed");
        Input input = typed.empty() ? Input{.builtIn = object.textOf("built-in")} : Input::ofTypedTable(typed);
        if (input.builtIn.empty()) {
            input.path = readPaths(object);
        }
        if (const auto fingerprint = object.find("fingerprint")) {
            project_.fingerprints[input.path] = fingerprint->text();
        }
        for (const JsonField& edit : object.itemsOf("edits")) {
            const auto file = edit.find("file");
            input.edits[file ? pathFromJson(*file) : ""] = readEdit(edit);
        }
        return input;
    }

    Recipe readRecipe(const JsonField& object) {
        const Method& method = catalogue_.method(object.at("method").text());
        // A setting that the file leaves out keeps the value that its preset had in the file's format.
        Recipe recipe = method.recipe(object.textOf("preset"));
        if (version_ == 1 && method.formatOneSettings) {
            recipe.settings = recipe.settings.overriddenBy(method.formatOneSettings(recipe.preset));
        }
        recipe.settings = recipe.settings.overriddenBy(readSettings(object.membersOf("settings"), method.parameters));
        for (const auto& [role, given] : object.membersOf("inputs")) {
            for (const JsonField& input : given.items()) {
                recipe.inputs[role].push_back(readInput(input));
            }
        }
        method.checkEach(recipe);
        if (const auto piece = object.find("piece")) {
            recipe.piece = readPiece(*piece, method);
        }
        return recipe;
    }

    [[nodiscard]] Piece readPiece(const JsonField& object, const Method& method) const {
        if (!method.arranging) {
            object.refuse(join("left out, since ", method.key, " has no grains"));
        }
        Piece piece{readSections(object, method), readCurve(object, method)};
        piece.arranged = object.flagOf("arranged", false) || !piece.sections.empty() || !piece.curve.empty();
        if (const auto number = object.find("kept")) {
            if (number->count() >= kept_.size() || kept_[number->count()]->solvedFor.method != method.key) {
                number->refuse("the number of one of the project's lists of kept grains");
            }
            piece.kept = kept_[number->count()];
        }
        return piece;
    }

    KeptSound readKeptSound(const JsonField& object) {
        KeptSound sound{.builtIn = object.textOf("built-in"), .member = pathFromJson(object.at("file"))};
        if (sound.builtIn.empty()) {
            sound.input = readPaths(object);
        }
        // Collecting copies a member to the same path within another folder, which it must not lead out of.
        if (const fs::path member = sound.member; member.is_absolute() || std::ranges::count(member, "..") > 0) {
            object.at("file").refuse("a path within the folder");
        }
        const std::string digits = object.at("fingerprint").text();
        if (std::from_chars(digits.data(), digits.data() + digits.size(), sound.fingerprint).ec != std::errc()) {
            object.at("fingerprint").refuse("a number as text");
        }
        return sound;
    }

    KeptGrains readKeptGrains(const JsonField& object) {
        std::vector<KeptSound> sounds;
        for (const JsonField& sound : object.itemsOf("sounds")) {
            sounds.push_back(readKeptSound(sound));
        }
        KeptGrains kept = grainsFromJson(object, std::move(sounds), filters_);
        kept.solvedFor = readRecipe(object.at("solved-for"));
        kept.solvedFor.piece.kept.reset();
        return kept;
    }

    std::vector<Take> readTakes(const JsonField& parent, const char* key) {
        std::vector<Take> takes;
        for (const JsonField& take : parent.itemsOf(key)) {
            takes.push_back({take.textOf("name"), readRecipe(take.at("recipe")), readPosition(take)});
        }
        return takes;
    }

    CodeCheck readCheck(const JsonField& object) {
        CodeCheck check{.position = readPosition(object)};
        for (const JsonField& file : object.at("files").items()) {
            check.files.push_back(readPaths(file));
        }
        if (check.files.empty()) {
            object.at("files").refuse("one file or more");
        }
        if (const auto tolerance = object.find("tolerance")) {
            check.tolerancePercent = tolerance->numberIn(checkToleranceParameter().range);
        }
        return check;
    }

    Comparison readComparison(const JsonField& view, const Method& method) {
        Comparison comparison{.takes = readTakes(view, "compared"), .measure = view.textOf("measure")};
        if (comparison.takes.size() == 1 || comparison.takes.size() > Comparison::mostTakes) {
            view.at("compared").refuse(join("from 2 to ", Comparison::mostTakes, " takes, or none"));
        }
        const auto findAlone = [&](const char* key) {
            auto field = view.find(key);
            if (field && !comparison.empty()) {
                field->refuse("left out, since the view compares something else");
            }
            return field;
        };
        if (const auto sweep = findAlone("sweep")) {
            comparison.sweep = readSweep(*sweep, method);
        }
        if (const auto check = findAlone("check")) {
            comparison.check = readCheck(*check);
        }
        if (!comparison.measure.empty()) {
            measureParameter().check(comparison.measure);
        }
        return comparison;
    }

    ViewState readView(const JsonField& object, const Method& method) {
        ViewState view{.options = readSettings(object.membersOf("options"), method.viewOptions),
                       .logarithmicFrequency = object.flagOf("logarithmic-frequency", true),
                       .compared = readComparison(object, method),
                       .arranging = object.flagOf("arranging", false),
                       .enlarged = object.textOf("enlarged")};
        if (const auto presentation = object.find("presentation")) {
            view.presentation = presentationFrom(*presentation);
        }
        std::ranges::transform(object.itemsOf("pointers"), std::back_inserter(view.pointers), readPointer);
        for (const Parameter& option : method.viewOptions) {
            if (view.options.values.contains(option.key)) {
                option.check(view.options.values.at(option.key));
            }
        }
        for (const auto& [link, stretch] : object.membersOf("zoom")) {
            view.zoom[link] = readInterval(stretch);
        }
        if (const auto loop = object.find("loop")) {
            view.loop = readInterval(*loop);
        }
        if (const auto pick = object.find("pick")) {
            view.pick = Pick{pick->at("panel").text(), {pick->at("row").count(), pick->at("column").count()}};
        }
        return view;
    }

    Index version_;
    fs::path folder_;
    const Catalogue& catalogue_;
    Project project_;
    Filters filters_;
    std::vector<SharedKeptGrains> kept_;
};

} // namespace

Project projectFromObject(const JsonField& object, Index version, const fs::path& folder, const Catalogue& catalogue) {
    return Reader(version, folder, catalogue).read(object);
}

} // namespace tessera
