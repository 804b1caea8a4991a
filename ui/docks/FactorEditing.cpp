#include "ui/docks/FactorEditing.h"

#include "ui/work/Engine.h"

namespace tessera::ui {

std::optional<FactorEditor> editorOnShow(Engine& engine) {
    const Response* response = engine.response();
    const Editable* editable = response == nullptr ? nullptr : response->run().facet<Editable>();
    if (editable == nullptr || !engine.showsDocumentsInputs()) {
        return std::nullopt;
    }
    return editable->editorAt(response->position);
}

void commitAtStep(Engine& engine, Recipe edited, const Bookmark& step, const QString& what) {
    Document& document = engine.document();
    if (edited != document.recipe()) {
        engine.setRunning(false);
        document.edit(std::move(edited), what);
        document.setPosition(step);
    }
}

void changeParts(Engine& engine, const std::vector<Index>& parts, const FactorEdit& edit) {
    using Action = FactorEdit::Action;
    const std::map<Action, QString> names{{Action::Fix, "fixing"},
                                          {Action::Release, "releasing"},
                                          {Action::Remove, "removing"},
                                          {Action::Scale, "scaling"},
                                          {Action::Swap, "swapping"}};
    if (const std::optional<FactorEditor> editor = editorOnShow(engine)) {
        Recipe recipe = engine.document().recipe();
        for (const Index part : parts) {
            editor->changePart(recipe, part, edit);
        }
        commitAtStep(engine, std::move(recipe), editor->step, names.at(edit.action) + " parts");
    }
}

} // namespace tessera::ui
