#pragma once

#include "core/run/FactorEditor.h"

#include <QWidget>

class QAction;
class QPushButton;

namespace tessera::ui {

class Engine;

/// The buttons that fix, remove, scale and swap the selected parts of a factorisation.
class PartEditor : public QWidget {
public:
    explicit PartEditor(Engine& engine);

    /// `selected` are indexes into the editor's parts.
    void display(const FactorEditor& editor, std::vector<Index> selected);

private:
    void toggleFixed(Factor factor);
    [[nodiscard]] bool allAreFixed(Factor factor) const;

    Engine& engine_;
    FactorEditor editor_;
    std::vector<Index> selected_;
    QPushButton* fixTemplates_;
    QPushButton* remove_;
    QAction* fixActivations_ = nullptr;
    QAction* swap_ = nullptr;
};

} // namespace tessera::ui
