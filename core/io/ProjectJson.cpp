#include "core/io/ProjectJson.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

/// A string, or where it is not UTF-8 an array of its bytes.
Json pathToJson(const std::string& path) {
    const Json text = path;
    const bool isUtf8 = text.dump(-1, ' ', false, Json::error_handler_t::ignore) ==
                        text.dump(-1, ' ', false, Json::error_handler_t::replace);
    return isUtf8 ? text : Json(std::vector<unsigned char>(path.begin(), path.end()));
}

std::string pathFromJson(const JsonField& path) {
    if (!path.json().is_array()) {
        return path.text();
    }
    std::string bytes;
    for (const JsonField& byte : path.items()) {
        if (byte.count() > 255) {
            byte.refuse("a byte, from 0 to 255");
        }
        bytes += static_cast<char>(byte.count());
    }
    return bytes;
}

bool isThere(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

/// Resolves links to folders, so that ".." means the same to us as to the system.
fs::path plainForm(const fs::path& path) {
    std::error_code failure;
    const fs::path whole = fs::absolute(path, failure);
    const fs::path folder = fs::weakly_canonical(whole.parent_path(), failure);
    return (failure ? whole : folder / whole.filename()).lexically_normal();
}

class Writer {
public:
    Writer(const Project& project, const fs::path& folder) : project_(project), folder_(plainForm(folder / "")) {}

    [[nodiscard]] Json write() const {
        Json object = write(Take{"", project_.recipe, project_.position});
        object.erase("name");
        object["takes"] = write(project_.takes);
        object["view"] = write(project_.view);
        if (!project_.numberedMutes.empty()) {
            object["view"]["muted"] = project_.numberedMutes;
        }
        for (const auto& [method, recipe] : project_.remembered) {
            object["remembered"].push_back(write(recipe));
        }
        return object;
    }

private:
    [[nodiscard]] static Json write(Interval stretch) { return {stretch.low, stretch.high}; }

    [[nodiscard]] static Json write(const PaintStroke& stroke) {
        return {{"erases", stroke.erases},
                {"target", write(stroke.targetSeconds)},
                {"source", write(stroke.sourceSeconds)},
                {"semitones", stroke.semitones},
                {"after-iterations", stroke.afterIterations}};
    }

    [[nodiscard]] Json writePaths(const fs::path& path) const {
        const fs::path whole = plainForm(path);
        const bool stillLost = project_.lastSeenAt.contains(path) && !isThere(path);
        return {{"path", pathToJson(whole.lexically_proximate(folder_))},
                {"absolute-path", pathToJson(stillLost ? project_.lastSeenAt.at(path) : whole)}};
    }

    [[nodiscard]] Json write(const Input& input) const {
        Json object = input.builtIn.empty() ? writePaths(input.path) : Json{{"built-in", input.builtIn}};
        if (project_.fingerprints.contains(input.path)) {
            object["fingerprint"] = project_.fingerprints.at(input.path);
        }
        for (const auto& [member, edit] : input.edits) {
            object["edits"].push_back({{"file", pathToJson(member)},
                                       {"muted", edit.excluded},
                                       {"trim", edit.trim ? write(*edit.trim) : Json()},
                                       {"banned", write(edit.banned)},
                                       {"favoured", write(edit.favoured)},
                                       {"muted-parts", edit.mutedParts},
                                       {"painted", write(edit.painted)}});
        }
        return object;
    }

    [[nodiscard]] Json write(const Recipe& recipe) const {
        Json inputs = Json::object();
        for (const auto& [role, given] : recipe.inputs) {
            inputs[role] = write(given);
        }
        return {{"method", recipe.method},
                {"preset", recipe.preset},
                {"inputs", inputs},
                {"settings", toJson(recipe.settings)}};
    }

    [[nodiscard]] Json write(const Take& take) const {
        const Bookmark& at = take.position;
        return {{"name", take.name},
                {"recipe", write(take.recipe)},
                {"position", at == Bookmark()
                                 ? Json("end")
                                 : Json{{"stage", at.stage}, {"iteration", at.iteration}, {"step", at.symbol}}}};
    }

    [[nodiscard]] Json write(const ViewState& view) const {
        Json object{{"options", toJson(view.options)},
                    {"logarithmic-frequency", view.logarithmicFrequency},
                    {"zoom", Json::object()}};
        for (const auto& [link, stretch] : view.zoom) {
            object["zoom"][link] = write(stretch);
        }
        if (view.loop) {
            object["loop"] = write(*view.loop);
        }
        if (view.pick) {
            object["pick"] = {
                {"panel", view.pick->panel}, {"row", view.pick->cell.row}, {"column", view.pick->cell.column}};
        }
        object["compared"] = write(view.compared);

        return object;
    }

    template <typename Item>
    [[nodiscard]] Json write(const std::vector<Item>& items) const {
        Json array = Json::array();
        for (const Item& item : items) {
            array.push_back(write(item));
        }
        return array;
    }

    const Project& project_;
    fs::path folder_;
};

Interval readInterval(const JsonField& pair) {
    const std::vector<JsonField> ends = pair.items();
    const Interval interval = ends.size() == 2 ? Interval{ends[0].number(), ends[1].number()} : Interval{0, 0};
    if (!(interval.length() > 0 && interval.length() < 1e12)) {
        pair.refuse("a start and a later end");
    }
    return interval;
}

PaintStroke readPaintStroke(const JsonField& object) {
    const JsonField semitones = object.at("semitones");
    if (std::abs(semitones.number()) > 120 || semitones.number() != std::round(semitones.number())) {
        semitones.refuse("a whole number from -120 to 120");
    }
    return {object.flagOf("erases", false), readInterval(object.at("target")), readInterval(object.at("source")),
            static_cast<int>(semitones.number()), object.at("after-iterations").count()};
}

Edit readEdit(const JsonField& object) {
    Edit edit{object.flagOf("muted", false)};
    if (const auto trim = object.find("trim"); trim && !trim->json().is_null()) {
        edit.trim = readInterval(*trim);
    }
    std::ranges::transform(object.itemsOf("banned"), std::back_inserter(edit.banned), readInterval);
    std::ranges::transform(object.itemsOf("favoured"), std::back_inserter(edit.favoured), readInterval);
    const std::vector<std::string> parts = object.textsOf("muted-parts");
    edit.mutedParts = {parts.begin(), parts.end()};
    std::ranges::transform(object.itemsOf("painted"), std::back_inserter(edit.painted), readPaintStroke);
    return edit;
}

/// Checks only the value's type. Its range is the parameter's to check.
Value readValue(const JsonField& field, const Parameter& parameter) {
    const Json& stored = field.json();
    if (!parameter.choices.empty() && stored.is_string()) {
        return field.text();
    }
    if (parameter.choices.empty() && stored.is_number()) {
        return field.number();
    }
    const bool isItsWord = stored.is_string() && !field.text().empty() &&
                           (field.text() == parameter.highestWord || Value(field.text()) == automaticValue);
    if (!isItsWord) {
        field.refuse(parameter.describeRange());
    }
    return parameter.parse(field.text());
}

Settings readSettings(const std::map<std::string, JsonField>& fields, const std::vector<Parameter>& parameters) {
    Settings settings;
    for (const auto& [key, field] : fields) {
        if (const auto parameter = std::ranges::find(parameters, key, &Parameter::key); parameter != parameters.end()) {
            settings.values[key] = readValue(field, *parameter);
        } else {
            settings.values[key] = field.json().is_string() ? Value(field.text()) : Value(field.number());
        }
    }
    return settings;
}

Bookmark readPosition(const JsonField& parent) {
    const auto at = parent.find("position");
    if (!at || at->json() == "end") {
        return {};
    }
    if (!at->json().is_object()) {
        at->refuse("\"end\" or an object");
    }
    return {at->textOf("stage"), at->at("iteration").count(), at->textOf("step")};
}

class Reader {
public:
    Reader(Index version, const fs::path& folder, const Catalogue& catalogue)
        : version_(version), folder_(plainForm(folder / "")), catalogue_(catalogue) {}

    Project read(const JsonField& object) {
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
        fs::path relative = (folder_ / pathFromJson(object.at("path"))).lexically_normal();
        const auto stored = object.find("absolute-path");
        fs::path absolute = stored ? (folder_ / pathFromJson(*stored)).lexically_normal() : relative;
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
        Input input{.builtIn = object.textOf("built-in")};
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
        return recipe;
    }

    std::vector<Take> readTakes(const JsonField& parent, const char* key) {
        std::vector<Take> takes;
        for (const JsonField& take : parent.itemsOf(key)) {
            takes.push_back({take.textOf("name"), readRecipe(take.at("recipe")), readPosition(take)});
        }
        return takes;
    }

    ViewState readView(const JsonField& object, const Method& method) {
        ViewState view{.options = readSettings(object.membersOf("options"), method.viewOptions),
                       .logarithmicFrequency = object.flagOf("logarithmic-frequency", true),
                       .compared = readTakes(object, "compared")};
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
        if (!view.compared.empty() && view.compared.size() != 2) {
            object.at("compared").refuse("two takes or none");
        }
        return view;
    }

    Index version_;
    fs::path folder_;
    const Catalogue& catalogue_;
    Project project_;
};

} // namespace

Json projectObject(const Project& project, const fs::path& folder) {
    return Writer(project, folder).write();
}

Project projectFromObject(const JsonField& object, Index version, const fs::path& folder, const Catalogue& catalogue) {
    return Reader(version, folder, catalogue).read(object);
}

} // namespace tessera
