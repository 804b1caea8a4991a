#pragma once

#include "ui/arrange/Arranger.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QLabel;
class QLineEdit;
class QPushButton;
class QVBoxLayout;

namespace tessera::ui {

class ParameterControl;

/// The preset and the settings of the selected section, or of the whole piece.
class SectionPanel : public QWidget {
public:
    explicit SectionPanel(Arranger& arranger);

private:
    void refresh();
    void listScopes();
    void listPresets();
    void makeControls();
    /// Has the numbers of the automatic settings worked out, unless they are known.
    void resolve(const Settings& settings);
    void changeSelected(const std::function<void(Section&)>& change, const QString& what);
    void setPreset(const std::string& key);
    void setValue(const Parameter& parameter, const Value& value);

    Arranger& arranger_;
    const Method* method_ = nullptr;
    QComboBox* scope_;
    QLineEdit* name_;
    QCheckBox* locked_;
    QComboBox* preset_;
    QLabel* note_;
    QWidget* settings_;
    QVBoxLayout* controlColumn_;
    QPushButton* reset_;
    std::vector<ParameterControl*> controls_;

    /// All that the numbers of the automatic settings depend on.
    using Question = std::tuple<Settings, Index, std::shared_ptr<const Prepared>>;
    /// The one that is being worked out, and the one that `resolved_` answers.
    Question asked_;
    Question answered_;
    Settings resolved_;
};

} // namespace tessera::ui
