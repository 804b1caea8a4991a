#include "ui/live/ControlAddress.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

const QString sliderSuffix = " slider";

bool isOperable(const QWidget& widget) {
    constexpr std::array kinds{"QSlider",  "QAbstractButton", "QDoubleSpinBox",
                               "QSpinBox", "QComboBox",       "QAbstractItemView"};
    return !widget.accessibleName().isEmpty() &&
           std::ranges::any_of(kinds, [&widget](const char* kind) { return widget.inherits(kind); });
}

/// A closed dock or a folded group hides controls that still mean what they did. Any other hidden control does not.
bool isOnlyTuckedAway(const QWidget& control) {
    const QWidget* around = &control;
    while (around != nullptr && !around->inherits("QDockWidget")) {
        around = around->parentWidget();
    }
    return around != nullptr && !control.isHidden() && !control.inherits("QAbstractButton");
}

/// A knob has 128 steps. Over a wider range than that, the low values, which are the usual ones, get most of them.
double valueAt(double position, double low, double high) {
    constexpr double knobSteps = 128;
    return high - low <= knobSteps ? std::lerp(low, high, position) : low - 1 + std::pow(high - low + 1, position);
}

void chooseAt(QComboBox& box, double position) {
    const int choice = std::min(static_cast<int>(position * box.count()), box.count() - 1);
    if (choice != box.currentIndex()) {
        box.setCurrentIndex(choice);
        emit box.activated(choice);
    }
}

} // namespace

std::optional<ControlAddress> ControlAddress::of(QWidget& widget, std::optional<QPoint> globalPlace) {
    QWidget* control = &widget;
    while (control != nullptr && !isOperable(*control) && !control->inherits("QScrollBar")) {
        control = control->parentWidget();
    }
    if (control == nullptr || !isOperable(*control)) {
        return std::nullopt;
    }
    if (const auto* list = qobject_cast<QAbstractItemView*>(control)) {
        const QModelIndex first =
            (globalPlace ? list->indexAt(list->viewport()->mapFromGlobal(*globalPlace)) : list->currentIndex())
                .siblingAtColumn(0);
        if (!first.data(Qt::CheckStateRole).isValid()) {
            return std::nullopt;
        }
        return ControlAddress{control->accessibleName(), first.data().toString()};
    }
    // A slider covers the useful part of its field's range.
    const ControlAddress slider{control->accessibleName() + sliderSuffix};
    return slider.findIn(*control->parentWidget()) != nullptr ? slider : ControlAddress{control->accessibleName()};
}

QString ControlAddress::label() const {
    if (!row.isEmpty()) {
        return "the tick of " + row;
    }
    return name.endsWith(sliderSuffix) ? name.chopped(sliderSuffix.size()) : name;
}

QWidget* ControlAddress::findIn(const QWidget& window) const {
    QWidget* tuckedAway = nullptr;
    for (QWidget* control : window.findChildren<QWidget*>()) {
        if (control->accessibleName() != name || !isOperable(*control) || !control->isEnabled()) {
            continue;
        }
        if (control->isVisible()) {
            return control;
        }
        tuckedAway = isOnlyTuckedAway(*control) ? control : tuckedAway;
    }
    return tuckedAway;
}

QModelIndex ControlAddress::rowIn(const QWidget& control) const {
    const auto* list = qobject_cast<const QAbstractItemView*>(&control);
    if (list == nullptr || list->model()->rowCount() == 0) {
        return {};
    }
    const QAbstractItemModel& model = *list->model();
    return model.match(model.index(0, 0), Qt::DisplayRole, row, 1, Qt::MatchExactly | Qt::MatchRecursive).value(0);
}

QRect ControlAddress::outlineIn(const QWidget& window) const {
    const QWidget* control = findIn(window);
    if (control == nullptr || !control->isVisible()) {
        return {};
    }
    if (const auto* list = qobject_cast<const QAbstractItemView*>(control)) {
        return list->visualRect(rowIn(*list)).translated(list->viewport()->mapTo(&window, QPoint()));
    }
    return control->rect().translated(control->mapTo(&window, QPoint()));
}

void ControlAddress::operate(const QWidget& window, double position, bool pressed) const {
    QWidget* control = findIn(window);
    if (auto* slider = qobject_cast<QSlider*>(control)) {
        slider->setValue(qRound(std::lerp(double(slider->minimum()), double(slider->maximum()), position)));
    } else if (auto* field = qobject_cast<QDoubleSpinBox*>(control)) {
        field->setValue(valueAt(position, field->minimum(), field->maximum()));
    } else if (auto* counter = qobject_cast<QSpinBox*>(control)) {
        counter->setValue(qRound(valueAt(position, counter->minimum(), counter->maximum())));
    } else if (auto* box = qobject_cast<QComboBox*>(control)) {
        chooseAt(*box, position);
    } else if (auto* button = qobject_cast<QAbstractButton*>(control); button != nullptr && pressed) {
        // A button may open a dialog, which must not hold up the moves that follow.
        QTimer::singleShot(0, button, &QAbstractButton::click);
    } else if (auto* list = qobject_cast<QAbstractItemView*>(control); list != nullptr && pressed) {
        if (const QModelIndex tick = rowIn(*list); tick.isValid()) {
            const bool ticked = tick.data(Qt::CheckStateRole).toInt() != Qt::Unchecked;
            list->model()->setData(tick, ticked ? Qt::Unchecked : Qt::Checked, Qt::CheckStateRole);
        }
    }
}

} // namespace tessera::ui
