#pragma once

#include "ui/arrange/Arranger.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QListWidget;
class QPushButton;
class QSlider;

namespace tessera::ui {

/// The selected grain, what can be done to it, and its alternatives.
class GrainPanel : public QWidget {
public:
    explicit GrainPanel(Arranger& arranger);

private:
    QWidget* makeEditors();
    void refresh();
    void listAlternatives();
    void swap();

    Arranger& arranger_;
    QLabel* name_;
    QLabel* origin_;
    QLabel* locked_;
    QLabel* levelText_;
    QLabel* alternativesText_;
    QSlider* level_;
    QCheckBox* pinned_;
    QCheckBox* alone_;
    QListWidget* alternatives_;
    QPushButton* swap_;
    QWidget* editors_;
};

} // namespace tessera::ui
