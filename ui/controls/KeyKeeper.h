#pragma once

#include <QObject>
#include <functional>

class QWidget;

namespace tessera::ui {

/// Settles who gets a key. A focused control keeps those that it needs, ahead of the window's shortcuts,
/// and Enter or Esc gives the focus back to `home`. The wheel changes no control that lacks the focus.
/// A list that was clicked keeps only Up and Down, so that Space still plays.
class KeyKeeper : public QObject {
public:
    /// While `turnsPages` holds, no control keeps Page Up or Page Down, which are all that a clicker has.
    KeyKeeper(QWidget& home, std::function<bool()> turnsPages);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget& home_;
    std::function<bool()> turnsPages_;
    /// Whether a click brought the focus to where it is.
    bool focusedByClick_ = false;
};

} // namespace tessera::ui
