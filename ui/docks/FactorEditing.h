#pragma once

#include "core/run/FactorEditor.h"

#include <QString>

// How the window's controls change W and H at the step on show.
namespace tessera::ui {

class Engine;

/// Empty unless W and H of what is on show can be edited.
std::optional<FactorEditor> editorOnShow(Engine& engine);

/// Makes `edited` the document's recipe, and pauses at the step that makes the change. `what` completes "Undo …".
void commitAtStep(Engine& engine, Recipe edited, const Bookmark& step, const QString& what);

/// Does the same to each of some parts, as one edit.
void changeParts(Engine& engine, const std::vector<Index>& parts, const FactorEdit& edit);

} // namespace tessera::ui
