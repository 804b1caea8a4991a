#include "core/arrangement/Filter.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/project/FactorEditJson.h"
#include "core/storage/project/GrainsJson.h"
#include "core/storage/project/PresentationJson.h"
#include "core/storage/project/ProjectJson.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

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
        return {{"path", pathToJson(storedForm(whole.lexically_proximate(folder_)))},
                {"absolute-path", pathToJson(storedForm(stillLost ? project_.lastSeenAt.at(path) : whole))}};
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

} // namespace

Json projectObject(const Project& project, const fs::path& folder) {
    return Writer(project, folder).write();
}

} // namespace tessera
