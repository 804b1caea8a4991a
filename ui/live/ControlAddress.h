#pragma once

#include <QRect>
#include <QString>
#include <optional>

class QModelIndex;
class QWidget;

namespace tessera::ui {

/// Names one of the window's controls, so that it is found again when its form has been rebuilt, or at the next start.
/// It may be a slider, a number's field, a list of choices, a button, or the tick of a row.
struct ControlAddress {
    /// Its accessible name.
    QString name;
    /// For a tick, the text of its row.
    QString row;

    /// The control that `widget` is or belongs to. In a list it is the row at `globalPlace`, or else the current one.
    static std::optional<ControlAddress> of(QWidget& widget, std::optional<QPoint> globalPlace = {});

    /// For the user.
    [[nodiscard]] QString label() const;
    /// In the window's coordinates. Empty while it is not on show.
    [[nodiscard]] QRect outlineIn(const QWidget& window) const;

    /// Works it as the user would. `position` runs from 0 to 1 over a range or over choices, and buttons and ticks
    /// answer to `pressed`. Nothing happens while the window has no such control, or it is disabled.
    void operate(const QWidget& window, double position, bool pressed) const;

    bool operator==(const ControlAddress&) const = default;

private:
    [[nodiscard]] QWidget* findIn(const QWidget& window) const;
    /// Invalid unless `control` is a list that has the row.
    [[nodiscard]] QModelIndex rowIn(const QWidget& control) const;
};

} // namespace tessera::ui
