#pragma once

#include "core/storage/export/ExportSize.h"

#include <QDialog>
#include <functional>

class QFormLayout;
class QLabel;

namespace tessera::ui {

/// An export's options, with the size that they would give. Each control changes a variable that outlives the dialog.
class OptionsDialog : public QDialog {
    Q_OBJECT

public:
    OptionsDialog(const QString& title, std::function<ExportSize()> measure, QWidget* parent);

    void addSwitch(const QString& label, bool& value);

    template <typename Value>
    void addChoice(const QString& label, Value& value, const std::vector<std::pair<QString, Value>>& choices) {
        QStringList names;
        for (const auto& choice : choices) {
            names << choice.first;
        }
        const auto current = std::ranges::find(choices, value, &std::pair<QString, Value>::second) - choices.begin();
        addList(label, names, static_cast<int>(current),
                [&value, choices](int index) { value = choices.at(static_cast<Index>(index)).second; });
    }

    /// Returns false when the user cancels.
    bool ask();

private:
    void addList(const QString& label, const QStringList& names, int current, std::function<void(int)> choose);
    void showSize();

    std::function<ExportSize()> measure_;
    QFormLayout* form_;
    QLabel* size_;
};

} // namespace tessera::ui
