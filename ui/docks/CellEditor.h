#pragma once

#include "core/run/Inspection.h"

#include <QWidget>

class QLabel;
class QLineEdit;
class QPushButton;

namespace tessera::ui {

class Engine;

/// The inspector's controls for a cell of W or H: a field to type over it, and buttons that fix or remove its part.
/// It hides for a cell that cannot be changed.
class CellEditor : public QWidget {
public:
    explicit CellEditor(Engine& engine);

    void display(const Inspection& inspection);
    /// Selects the cell's number, or with `text` begins a new one.
    void beginTyping(const QString& text = {});

protected:
    /// Esc leaves the field, and drops what was typed.
    void keyPressEvent(QKeyEvent* event) override;

private:
    void typeOver();

    Engine& engine_;
    QLineEdit* value_;
    QLabel* refusal_;
    QPushButton* fix_;
    QPushButton* remove_;
    /// The cell's own number.
    QString number_;
    Factor factor_ = Factor::Templates;
    Cell cell_;
    Index part_ = 0;
    bool isFixed_ = false;
};

} // namespace tessera::ui
