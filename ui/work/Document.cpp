#include "ui/work/Document.h"

#include "core/run/ComparisonChoices.h"
#include "ui/work/FileStamp.h"

namespace tessera::ui {

Document::Document(Project project) : project_(std::move(project)), saved_(work()) {}

void Document::reset(Project project, std::filesystem::path path, bool modified) {
    project_ = std::move(project);
    path_ = std::move(path);
    stamp_ = stampOf(path_);
    saved_ = modified ? std::nullopt : std::optional(work());
    past_.clear();
    future_.clear();
    emit replaced();
    emit changed();
}

void Document::resume(Project project, std::filesystem::path path, QByteArray stamp) {
    reset(std::move(project), std::move(path), true);
    stamp_ = std::move(stamp);
}

void Document::markSaved(std::filesystem::path path) {
    path_ = std::move(path);
    stamp_ = stampOf(path_);
    saved_ = work();
    emit changed();
}

void Document::edit(Recipe recipe, const QString& what) {
    // With other sounds, the numbers would mute the wrong parts. Undo brings them back.
    const bool sameParts = recipe.method == project_.recipe.method && recipe.inputs == project_.recipe.inputs;
    commit({std::move(recipe), project_.takes, sameParts ? project_.numberedMutes : std::set<Index>()}, what);
}

void Document::editOnce(Recipe recipe, const QString& what) {
    sinceEdit_.invalidate();
    edit(std::move(recipe), what);
}

void Document::editAllRecipes(Project moved, const QString& what) {
    project_.remembered = std::move(moved.remembered);
    project_.view.compared.clear();
    sinceEdit_.invalidate();
    commit({std::move(moved.recipe), std::move(moved.takes), project_.numberedMutes}, what);
}

void Document::editTakes(std::vector<Take> takes, const QString& what) {
    sinceEdit_.invalidate();
    commit({project_.recipe, std::move(takes), project_.numberedMutes}, what);
}

void Document::relocate(const std::filesystem::path& missing, const std::filesystem::path& replacement) {
    const Relocation relocation{missing, replacement};
    emit relocated(relocation);
    Project located = project_;
    relocation.applyTo(located);
    project_.fingerprints = located.fingerprints;
    editAllRecipes(std::move(located), "locating a sound");
}

void Document::commit(Work next, const QString& what) {
    if (next == work()) {
        return;
    }
    constexpr int oneGestureMilliseconds = 700;
    const bool sameGesture = what == undoName() && sinceEdit_.isValid() &&
                             !sinceEdit_.hasExpired(oneGestureMilliseconds) &&
                             next.recipe.inputs == project_.recipe.inputs;
    if (!sameGesture) {
        past_.push_back({work(), UndoStep::now(what)});
    }
    future_.clear();
    sinceEdit_.start();
    apply(std::move(next));
}

void Document::apply(Work next) {
    project_.view.compared = afterEdit(std::move(project_.view.compared), project_.recipe, next.recipe);
    if (next.recipe.method != project_.recipe.method) {
        project_.view = {.logarithmicFrequency = project_.view.logarithmicFrequency,
                         .arranging = project_.view.arranging};
        project_.position = {};
        project_.remembered[project_.recipe.method] = project_.recipe;
        project_.remembered.erase(next.recipe.method);
    }
    project_.recipe = std::move(next.recipe);
    project_.takes = std::move(next.takes);
    project_.numberedMutes = std::move(next.numberedMutes);
    emit changed();
}

bool Document::withdrawTo(const Recipe& recipe) {
    const auto found = std::find_if(past_.rbegin(), past_.rend(),
                                    [&recipe](const Change& edit) { return edit.work.recipe == recipe; });
    // A failed undo leaves what was undone ahead of it, and must not cost the user their redo.
    if (found == past_.rend() || !future_.empty()) {
        return false;
    }
    Work back{recipe, project_.takes, found->work.numberedMutes};
    past_.erase(std::prev(found.base()), past_.end());
    sinceEdit_.invalidate();
    apply(std::move(back));
    return true;
}

void Document::travel(std::vector<Change>& from, std::vector<Change>& to) {
    if (from.empty()) {
        return;
    }
    Change edit = std::move(from.back());
    from.pop_back();
    to.push_back({work(), edit.step});
    sinceEdit_.invalidate();
    apply(std::move(edit.work));
}

void Document::undo() {
    travel(past_, future_);
}

void Document::redo() {
    travel(future_, past_);
}

void Document::setPosition(const Bookmark& position) {
    project_.position = position;
    emit changed();
}

void Document::compare(Comparison comparison) {
    project_.view.compared = std::move(comparison);
    emit changed();
}

void Document::changeView(const std::function<void(ViewState&)>& change) {
    change(project_.view);
    emit changed();
}

void Document::adoptNumberedMutes(const Run& run) {
    const bool modified = isModified();
    tessera::adoptNumberedMutes(project_, run);
    if (!modified) {
        saved_ = work();
    }
    emit changed();
}

void Document::adoptSettled(Recipe recipe) {
    const bool modified = isModified();
    project_.recipe = std::move(recipe);
    if (!modified) {
        saved_ = work();
    }
    emit changed();
}

std::vector<std::string> Document::noteFingerprints(const Fingerprints& now) {
    std::vector<std::string> changes = describeChanges(project_.fingerprints, now);
    for (const auto& [path, fingerprint] : now) {
        project_.fingerprints[path] = fingerprint;
    }
    return changes;
}

} // namespace tessera::ui
