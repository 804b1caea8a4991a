#pragma once

#include "core/audio/MidiInput.h"
#include "ui/live/ControlAddress.h"

#include <QTimer>
#include <map>

class QAction;
class QMenu;
class QRubberBand;

namespace tessera::ui {

class MessageBar;
struct Preferences;

/// Lets the knobs, faders and pads of a MIDI controller work the window's controls. While it learns, a click chooses a
/// control, and the next thing that moves on the controller is bound to it. No MIDI port is opened until then, or
/// until there are bindings from an earlier start.
class MidiLearn : public QObject {
public:
    /// The window owns it. It adds its commands to `menu`.
    MidiLearn(QWidget& window, Preferences& preferences, MessageBar& messages, QMenu& menu);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void setLearning(bool learning);
    void choose(std::optional<ControlAddress> control);
    void prompt(const QString& news = {});
    void receive(const MidiMove& move);
    void findPorts();
    /// Stores the bindings, lists them in the menu, and listens if there is a reason to.
    void followBindings();

    QWidget& window_;
    Preferences& preferences_;
    MessageBar& messages_;
    QAction* learn_;
    QMenu* forget_;
    QRubberBand* outline_;

    /// Both are by MidiMove::control.
    std::map<std::string, ControlAddress> bindings_;
    std::map<std::string, double> positions_;
    std::optional<ControlAddress> chosen_;
    /// Null while there is nothing to listen for.
    std::unique_ptr<MidiInput> input_;
    QTimer reading_;
    QTimer searching_;
};

} // namespace tessera::ui
