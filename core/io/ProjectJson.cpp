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

std::string pathFromJson(const Json& path) {
    if (!path.is_array()) {
        return path;
    }
    std::string bytes;
    for (const Json& byte : path) {
        bytes += byte.is_number_unsigned() && byte < 256 ? static_cast<char>(byte.get<unsigned>())
                                                         : throw Error("it is damaged (a path holds no bytes)");
    }
    return bytes;
}

/// With links to folders resolved, so that ".." means the same to us as to the system.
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
        object["view"]["muted"] = project_.numberedMutes;
        return object;
    }

private:
    [[nodiscard]] static Json write(Interval stretch) { return {stretch.low, stretch.high}; }

    [[nodiscard]] Json write(const Input& input) const {
        Json object = input.builtIn.empty()
                          ? Json{{"path", pathToJson(plainForm(input.path).lexically_proximate(folder_))}}
                          : Json{{"built-in", input.builtIn}};
        if (project_.fingerprints.contains(input.path)) {
            object["fingerprint"] = project_.fingerprints.at(input.path);
        }
        for (const auto& [member, edit] : input.edits) {
            object["edits"].push_back({{"file", pathToJson(member)},
                                       {"muted", edit.excluded},
                                       {"trim", edit.trim ? write(*edit.trim) : Json()},
                                       {"banned", write(edit.banned)},
                                       {"favoured", write(edit.favoured)},
                                       {"muted-parts", edit.mutedParts}});
        }
        return object;
    }

    [[nodiscard]] Json write(const Take& take) const {
        Json inputs = Json::object();
        for (const auto& [role, given] : take.recipe.inputs) {
            inputs[role] = write(given);
        }
        const Bookmark& at = take.position;
        return {{"name", take.name},
                {"recipe",
                 {{"method", take.recipe.method},
                  {"preset", take.recipe.preset},
                  {"inputs", inputs},
                  {"settings", toJson(take.recipe.settings)}}},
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

Interval readInterval(const Json& pair) {
    const Interval interval{pair.at(0), pair.at(1)};
    if (!(interval.length() > 0 && interval.length() < 1e12)) {
        throw Error("it is damaged (a stretch has no length)");
    }
    return interval;
}

Index readIndex(const Json& number) {
    if (!number.is_number_unsigned()) {
        throw Error("it is damaged (an iteration, a row or a column is no whole number)");
    }
    return number;
}

Edit readEdit(const Json& object) {
    Edit edit{object.value("muted", false)};
    if (!object.value("trim", Json()).is_null()) {
        edit.trim = readInterval(object.at("trim"));
    }
    std::ranges::transform(object.value("banned", std::vector<Json>()), std::back_inserter(edit.banned), readInterval);
    std::ranges::transform(object.value("favoured", std::vector<Json>()), std::back_inserter(edit.favoured),
                           readInterval);
    edit.mutedParts = object.value("muted-parts", std::set<std::string>());
    return edit;
}

class Reader {
public:
    Reader(const fs::path& folder, const Catalogue& catalogue)
        : folder_(plainForm(folder / "")), catalogue_(catalogue) {}

    Project read(const Json& object) {
        const Take current = readTake(object);
        Project project{current.recipe, current.position, readTakes(object, "takes")};
        project.view = readView(object.value("view", Json::object()), catalogue_.method(current.recipe.method));
        project.fingerprints = fingerprints_;
        for (const Json& part : object.value("view", Json::object()).value("muted", std::vector<Json>())) {
            project.numberedMutes.insert(readIndex(part));
        }
        return project;
    }

private:
    Input readInput(const Json& object) {
        Input input{.builtIn = object.value("built-in", "")};
        if (input.builtIn.empty()) {
            input.path = (folder_ / pathFromJson(object.at("path"))).lexically_normal();
        }
        if (object.contains("fingerprint")) {
            fingerprints_[input.path] = object.at("fingerprint");
        }
        for (const Json& edit : object.value("edits", std::vector<Json>())) {
            input.edits[pathFromJson(edit.value("file", Json("")))] = readEdit(edit);
        }
        return input;
    }

    Take readTake(const Json& object) {
        const Json& stored = object.at("recipe");
        const Method& method = catalogue_.method(stored.at("method"));
        // A setting that is newer than the file keeps its preset's value.
        Take take{object.value("name", ""), method.recipe(stored.value("preset", ""))};
        take.recipe.settings =
            take.recipe.settings.overriddenBy(settingsFromJson(stored.value("settings", Json::object())));
        for (const auto& [role, given] : stored.at("inputs").get<std::map<std::string, std::vector<Json>>>()) {
            for (const Json& input : given) {
                take.recipe.inputs[role].push_back(readInput(input));
            }
        }
        method.check(take.recipe);
        if (const Json at = object.value("position", Json("end")); at != "end") {
            take.position = {at.value("stage", ""), readIndex(at.at("iteration")), at.value("step", "")};
        }
        return take;
    }

    std::vector<Take> readTakes(const Json& parent, const char* key) {
        std::vector<Take> takes;
        for (const Json& take : parent.value(key, std::vector<Json>())) {
            takes.push_back(readTake(take));
        }
        return takes;
    }

    ViewState readView(const Json& object, const Method& method) {
        ViewState view{.options = settingsFromJson(object.value("options", Json::object())),
                       .logarithmicFrequency = object.value("logarithmic-frequency", true),
                       .compared = readTakes(object, "compared")};
        for (const Parameter& option : method.viewOptions) {
            if (view.options.values.contains(option.key)) {
                option.check(view.options.values.at(option.key));
            }
        }
        for (const auto& [link, stretch] : object.value("zoom", std::map<std::string, Json>())) {
            view.zoom[link] = readInterval(stretch);
        }

        if (object.contains("loop")) {
            view.loop = readInterval(object.at("loop"));
        }
        if (object.contains("pick")) {
            const Json& pick = object.at("pick");
            view.pick = Pick{pick.at("panel"), {readIndex(pick.at("row")), readIndex(pick.at("column"))}};
        }
        if (!view.compared.empty() && view.compared.size() != 2) {
            throw Error("it is damaged (a comparison needs two takes)");
        }
        return view;
    }

    fs::path folder_;
    const Catalogue& catalogue_;
    Fingerprints fingerprints_;
};

} // namespace

Json projectObject(const Project& project, const fs::path& folder) {
    return Writer(project, folder).write();
}

Project projectFromObject(const Json& object, const fs::path& folder, const Catalogue& catalogue) {
    return Reader(folder, catalogue).read(object);
}

} // namespace tessera
