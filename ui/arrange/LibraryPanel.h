#pragma once

#include "ui/InputActions.h"
#include "ui/arrange/SoundPanel.h"

class QLabel;

namespace tessera::ui {

/// The left side of the Arrange workspace: the search, the tree of sources, the current sound and the marks.
class LibraryPanel : public QWidget {
public:
    LibraryPanel(Arranger& arranger, InputActions& inputs);

    [[nodiscard]] SoundPanel& sound() const { return *sound_; }

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    [[nodiscard]] const InputRole& sources() const { return arranger_.engine().method().inputs.at(1); }
    void showHeading();
    void showMenu(const QPoint& globalPlace, bool ofRow);

    Arranger& arranger_;
    InputActions& inputs_;
    QLabel* scope_;
    LibraryTree* tree_;
    SoundPanel* sound_;
};

} // namespace tessera::ui
