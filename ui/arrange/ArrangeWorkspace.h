#pragma once

#include "ui/InputActions.h"
#include "ui/arrange/Arranger.h"

#include <QStackedWidget>

class QLabel;
class QMenu;
class QPushButton;

namespace tessera::ui {

class MessageBar;
class PieceView;

/// The musician's view of the document: the library, the timeline, and the selected grain or section. For a result that
/// has no grains it says why, and offers the way to one that has.
class ArrangeWorkspace : public QStackedWidget {
public:
    /// It adds its commands to `menu`.
    ArrangeWorkspace(Engine& engine, InputActions& inputs, MessageBar& messages, QMenu& menu);

    [[nodiscard]] Arranger& arranger() const { return *arranger_; }
    [[nodiscard]] PieceView& timeline() const { return *timeline_; }

private:
    QWidget* makeWorkPage(QMenu& menu);
    QWidget* makeNoticePage();
    void refresh();
    /// The first method that can be arranged, unless the document's can.
    [[nodiscard]] const Method* arrangingMethod() const;
    void acceptOffer();

    Engine& engine_;
    InputActions& inputs_;
    Arranger* arranger_;
    PieceView* timeline_;
    QLabel* notice_;
    QPushButton* offer_;
};

} // namespace tessera::ui
