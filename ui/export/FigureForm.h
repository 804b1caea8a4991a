#pragma once

#include "ui/export/FigureContent.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLineEdit;
class QListWidget;
class QSpinBox;

namespace tessera::ui {

/// The controls for a figure's options.
class FigureForm : public QWidget {
    Q_OBJECT

public:
    /// `ownPanels` of the offered ones are the view's, which are all shown unless others are chosen. `suggestedStrip`
    /// is the list that a strip starts with.
    FigureForm(std::vector<OfferedPanel> offered, Index ownPanels, const QString& suggestedStrip);

    [[nodiscard]] const FigureOptions& options() const { return options_; }
    void setOptions(FigureOptions options);
    /// The panels that the options have led to, for the choice of a title.
    void setResult(const View& view);

signals:
    void changed();

private:
    void addPageControls(QFormLayout& form);
    void addPanelControls(QFormLayout& form);
    void addLookControls(QFormLayout& form);
    QCheckBox* addSwitch(const QString& text, bool& value);
    /// Applies what the user has done, unless the form itself is filling in its controls.
    void edit(const std::function<void()>& change);
    void showOptions();
    void showPanels();
    void showTitle();
    void readPanels();
    void movePanel(int rows);
    void setStrip(bool on);

    FigureOptions options_;
    std::vector<OfferedPanel> offered_;
    Index ownPanels_;
    bool filling_ = false;

    QComboBox* page_;
    QDoubleSpinBox* widthCm_;
    QDoubleSpinBox* heightCm_;
    QDoubleSpinBox* typePoints_;
    QListWidget* panels_;
    QSpinBox* columns_;
    QCheckBox* isStrip_;
    QLineEdit* strip_;
    QComboBox* titled_;
    QLineEdit* title_;
    QComboBox* style_;
    QComboBox* scale_;
    std::vector<std::pair<QCheckBox*, bool*>> switches_;
};

} // namespace tessera::ui
