#include "core/io/ProjectJson.h"

#include "core/arrangement/Filter.h"
#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/io/FactorEditJson.h"
#include "core/io/GrainsJson.h"
#include "core/io/PresentationJson.h"
#include "core/run/ComparisonChoices.h"

#include <charconv>

namespace tessera {
namespace {

namespace fs = std::filesystem;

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

    [[nodiscard]] Json write() {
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
        // The bulk comes last, and what several recipes share is written once.
        Filters filters;
        for (const SharedKeptGrains& kept : std::vector(kept_)) {
            object["kept"].push_back(write(*kept, filters));
        }
        for (const auto& filter : filters) {
            object["filters"].push_back(filterToJson(*filter));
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

    [[nodiscard]] Json write(const Input& input) {
        Json object = input.builtIn.empty() ? writePaths(input.path) : Json{{"built-in", input.builtIn}};
        if (!input.typed.empty()) {
            object = {{"typed", input.typed}};
        }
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
                                       {"painted", write(edit.painted)},
                                       {"weight", edit.weight},
                                       {"semitones", edit.semitones ? write(*edit.semitones) : Json()},
                                       {"unticked-in", edit.excludedFrom}});
            for (const FactorEdit& change : edit.factorEdits) {
                object["edits"].back()["factor-edits"].push_back(factorEditToJson(change));
            }
        }
        return object;
    }

    [[nodiscard]] Json write(const Recipe& recipe) {
        Json inputs = Json::object();
        for (const auto& [role, given] : recipe.inputs) {
            inputs[role] = write(given);
        }
        Json object{{"method", recipe.method},
                    {"preset", recipe.preset},
                    {"inputs", inputs},
                    {"settings", toJson(recipe.settings)}};
        if (recipe.piece != Piece()) {
            object["piece"] = write(recipe.piece);
        }
        return object;
    }

    [[nodiscard]] static Json write(const CurvePoint& point) { return {point.seconds, point.value}; }

    [[nodiscard]] static Json write(const Section& section) {
        return {{"id", section.id},         {"start", section.startSeconds},        {"name", section.name},
                {"preset", section.preset}, {"settings", toJson(section.settings)}, {"locked", section.locked}};
    }

    [[nodiscard]] Json write(const Piece& piece) {
        Json object{{"arranged", piece.arranged}, {"sections", write(piece.sections)}, {"curve", write(piece.curve)}};
        if (piece.kept) {
            const auto number = std::ranges::find(kept_, piece.kept) - kept_.begin();
            if (number == std::ssize(kept_)) {
                kept_.push_back(piece.kept);
            }
            object["kept"] = number;
        }
        return object;
    }

    [[nodiscard]] Json write(const KeptSound& sound) const {
        Json object = sound.builtIn.empty() ? writePaths(sound.input) : Json{{"built-in", sound.builtIn}};
        object["file"] = pathToJson(sound.member);
        object["fingerprint"] = std::to_string(sound.fingerprint);
        return object;
    }

    [[nodiscard]] Json write(const KeptGrains& kept, Filters& filters) {
        Json object{{"solved-for", write(kept.solvedFor)}, {"sounds", write(kept.sounds)}};
        object.update(grainsToJson(kept, filters));
        return object;
    }

    [[nodiscard]] static Json write(const Bookmark& at) {
        return at == Bookmark() ? Json("end")
                                : Json{{"stage", at.stage}, {"iteration", at.iteration}, {"step", at.symbol}};
    }

    [[nodiscard]] Json write(const Take& take) {
        return {{"name", take.name}, {"recipe", write(take.recipe)}, {"position", write(take.position)}};
    }

    [[nodiscard]] Json write(const Comparison& comparison) {
        Json object{{"compared", write(comparison.takes)}};
        if (const std::optional<Sweep>& sweep = comparison.sweep) {
            object["sweep"] = {{"setting", sweep->setting}, {"values", Json::array()}, {"panel", sweep->panel}};
            for (const Value& value : sweep->values) {
                object["sweep"]["values"].push_back(toJson(Settings{{{"value", value}}}).front());
            }
        }
        if (const std::optional<CodeCheck>& check = comparison.check) {
            object["check"] = {{"position", write(check->position)}, {"tolerance", check->tolerancePercent}};
            for (const fs::path& file : check->files) {
                object["check"]["files"].push_back(writePaths(file));
            }
        }
        if (!comparison.measure.empty()) {
            object["measure"] = comparison.measure;
        }
        return object;
    }

    [[nodiscard]] Json write(const ViewState& view) {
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
        object.update(write(view.compared));
        if (view.arranging) {
            object["arranging"] = true;
        }
        if (view.presentation != Presentation()) {
            object["presentation"] = toJson(view.presentation);
        }
        if (!view.enlarged.empty()) {
            object["enlarged"] = view.enlarged;
        }
        if (!view.pointers.empty()) {
            object["pointers"] = write(view.pointers);
        }
        return object;
    }

    [[nodiscard]] static Json write(const Pointer& pointer) {
        return {{"panel", pointer.panel},
                {"x", pointer.x ? write(*pointer.x) : Json()},
                {"y", pointer.y ? write(*pointer.y) : Json()},
                {"label", pointer.label}};
    }

    template <typename Item>
    [[nodiscard]] Json write(const std::vector<Item>& items) {
        Json array = Json::array();
        for (const Item& item : items) {
            array.push_back(write(item));
        }
        return array;
    }

    const Project& project_;
    fs::path folder_;
    std::vector<SharedKeptGrains> kept_;
};

Interval readInterval(const JsonField& pair) {
    const std::vector<JsonField> ends = pair.items();
    const Interval interval = ends.size() == 2 ? Interval{ends[0].number(), ends[1].number()} : Interval{0, 0};
    if (!(interval.length() > 0 && interval.length() < 1e12)) {
        pair.refuse("a start and a later end");
    }
    return interval;
}

Pointer readPointer(const JsonField& object) {
    const auto stretchOn = [&object](const char* axis) {
        const auto stretch = object.find(axis);
        return stretch && !stretch->json().is_null() ? std::optional(readInterval(*stretch)) : std::nullopt;
    };
    return {object.at("panel").text(), stretchOn("x"), stretchOn("y"), object.textOf("label")};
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
    if (const auto weight = object.find("weight")) {
        edit.weight = weight->numberIn({0.01, 100});
    }
    if (const auto range = object.find("semitones"); range && !range->json().is_null()) {
        const std::vector<JsonField> ends = range->items();
        if (ends.size() != 2 || ends[0].number() > ends[1].number()) {
            range->refuse("a lowest and a highest transposition");
        }
        edit.semitones = {std::round(ends[0].numberIn({-36, 36})), std::round(ends[1].numberIn({-36, 36}))};
    }
    for (const JsonField& section : object.itemsOf("unticked-in")) {
        edit.excludedFrom.insert(section.count());
    }
    std::ranges::transform(object.itemsOf("painted"), std::back_inserter(edit.painted), readPaintStroke);
    std::ranges::transform(object.itemsOf("factor-edits"), std::back_inserter(edit.factorEdits), factorEditFromJson);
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

std::vector<Section> readSections(const JsonField& piece, const Method& method) {
    std::vector<Section> sections;
    for (const JsonField& object : piece.itemsOf("sections")) {
        const Section section{object.at("id").count(),
                              object.at("start").number(),
                              object.textOf("name"),
                              object.textOf("preset"),
                              readSettings(object.membersOf("settings"), method.parameters),
                              object.flagOf("locked", false)};
        if (section.id == 0 || std::ranges::count(sections, section.id, &Section::id) > 0) {
            object.at("id").refuse("a number from 1 up that no other section has");
        }
        if (sections.empty() ? section.startSeconds != 0 : section.startSeconds <= sections.back().startSeconds) {
            object.at("start").refuse(sections.empty() ? "0" : "later than the section before");
        }
        method.checkSettings(method.recipe(section.preset).settings.overriddenBy(section.settings));
        sections.push_back(section);
    }
    return sections;
}

std::vector<CurvePoint> readCurve(const JsonField& piece, const Method& method) {
    std::vector<CurvePoint> curve;
    for (const JsonField& point : piece.itemsOf("curve")) {
        const std::vector<JsonField> pair = point.items();
        if (pair.size() != 2 || (!curve.empty() && pair[0].number() <= curve.back().seconds)) {
            point.refuse("a time after the point before, and a value");
        }
        curve.push_back({pair[0].numberIn({0, 1e6}), pair[1].numberIn(curveParameterOf(method).range)});
    }
    return curve;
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

Sweep readSweep(const JsonField& object, const Method& method) {
    const Parameter swept = sweptParameter(method, object.at("setting").text());
    Sweep sweep{.setting = swept.key, .panel = object.textOf("panel")};
    for (const JsonField& value : object.at("values").items()) {
        sweep.values.push_back(readValue(value, swept));
    }
    checkSweep(method, sweep);
    return sweep;
}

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

Json projectObject(const Project& project, const fs::path& folder) {
    return Writer(project, folder).write();
}

Project projectFromObject(const JsonField& object, Index version, const fs::path& folder, const Catalogue& catalogue) {
    return Reader(version, folder, catalogue).read(object);
}

} // namespace tessera
