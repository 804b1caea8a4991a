#include "ui/live/MidiLearn.h"

#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/MessageBar.h"
#include "ui/work/Preferences.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// Between the MIDI control, the name and the row of a stored binding. Only the last of them is users' text.
constexpr char bindingSeparator = '|';

std::map<std::string, ControlAddress> bindingsFrom(const QStringList& lines) {
    std::map<std::string, ControlAddress> bindings;
    for (const QString& line : lines) {
        if (const QString name = line.section(bindingSeparator, 1, 1); !name.isEmpty()) {
            bindings[line.section(bindingSeparator, 0, 0).toStdString()] = {name, line.section(bindingSeparator, 2)};
        }
    }
    return bindings;
}

} // namespace

MidiLearn::MidiLearn(QWidget& window, Preferences& preferences, MessageBar& messages, QMenu& menu)
    : QObject(&window), window_(window), preferences_(preferences), messages_(messages),
      learn_(addSwitch(menu, {"MIDI Learn", Qt::CTRL | Qt::Key_M}, false, [this](bool on) { setLearning(on); })),
      forget_(menu.addMenu("Forget MIDI Control")), outline_(new QRubberBand(QRubberBand::Rectangle, &window)),
      bindings_(bindingsFrom(preferences.midiBindings)) {
    forget_->setObjectName(forget_->title());
    outline_->hide();
    reading_.setInterval(15);
    searching_.setInterval(2000);
    connect(&searching_, &QTimer::timeout, this, &MidiLearn::findPorts);
    connect(&reading_, &QTimer::timeout, this, [this] {
        for (const MidiMove& move : input_->takeMoves()) {
            receive(move);
        }
    });
    followBindings();
}

void MidiLearn::setLearning(bool learning) {
    learn_->setChecked(learning);
    followBindings();
    choose(std::nullopt);
    if (learning) {
        qApp->installEventFilter(this);
    } else {
        qApp->removeEventFilter(this);
        messages_.withdraw(MessageBar::Topic::Midi);
    }
}

bool MidiLearn::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    const bool pressed = type == QEvent::MouseButtonPress || type == QEvent::MouseButtonDblClick;
    const Qt::FocusReason reason =
        type == QEvent::FocusIn ? static_cast<QFocusEvent*>(event)->reason() : Qt::OtherFocusReason;
    const bool tabbed = reason == Qt::TabFocusReason || reason == Qt::BacktabFocusReason;
    auto* widget = pressed || tabbed ? qobject_cast<QWidget*>(watched) : nullptr;
    if (widget == nullptr || widget->window() != &window_ || messages_.isAncestorOf(widget)) {
        return false;
    }
    const std::optional<ControlAddress> control =
        pressed ? ControlAddress::of(*widget, static_cast<QMouseEvent*>(event)->globalPosition().toPoint())
                : ControlAddress::of(*widget);
    if (control) {
        choose(control);
    }
    // The click only chooses the control, and does not work it.
    return pressed && control;
}

void MidiLearn::choose(std::optional<ControlAddress> control) {
    chosen_ = std::move(control);
    prompt();
}

void MidiLearn::prompt(const QString& news) {
    if (learn_->isChecked()) {
        const QString next = chosen_ ? "Move a knob or a fader, or press a pad, for " + chosen_->label() + "."
                                     : "Click a control that a MIDI controller should work.";
        const QString lack = input_->hasPorts() ? "" : " No MIDI controller is connected yet.";
        messages_.say(MessageBar::Topic::Midi, news + next + lack, "Done", [this] { setLearning(false); });
    }
    // The message may move the control.
    QTimer::singleShot(0, this, [this] {
        outline_->setGeometry(chosen_ ? chosen_->outlineIn(window_) : QRect());
        outline_->setVisible(chosen_.has_value());
        outline_->raise();
    });
}

void MidiLearn::receive(const MidiMove& move) {
    // Some pads send only their presses, and no knob repeats the end of its way.
    const double before = std::exchange(positions_[move.control], move.position);
    const bool pressed = move.position >= 0.5 && (before < 0.5 || (before == 1 && move.position == 1));
    if (QApplication::activeModalWidget() != nullptr) {
        return;
    }
    if (chosen_) {
        bindings_[move.control] = *chosen_;
        const QString news = "Learned: " + toQt(move.control) + " works " + chosen_->label() + ". ";
        chosen_.reset();
        followBindings();
        // Setting up a controller is work that a crash should not cost.
        preferences_.save();
        prompt(news);
    } else if (const auto bound = bindings_.find(move.control); bound != bindings_.end()) {
        bound->second.operate(window_, move.position, pressed);
    }
}

void MidiLearn::findPorts() {
    const bool hadPorts = input_->hasPorts();
    input_->findPorts();
    if (input_->hasPorts() != hadPorts) {
        prompt();
    }
}

void MidiLearn::followBindings() {
    preferences_.midiBindings.clear();
    for (QAction* entry : forget_->actions()) {
        // The entry may be the one that was just triggered.
        forget_->removeAction(entry);
        entry->deleteLater();
    }
    for (const auto& [control, address] : bindings_) {
        preferences_.midiBindings << QStringList{toQt(control), address.name, address.row}.join(bindingSeparator);
        forget_->addAction(asButtonText(address.label() + ": " + toQt(control)), this, [this, forgotten = control] {
            bindings_.erase(forgotten);
            followBindings();
        });
    }
    forget_->setEnabled(!bindings_.empty());
    if (bindings_.empty() && !learn_->isChecked()) {
        reading_.stop();
        searching_.stop();
        input_.reset();
    } else if (!input_) {
        input_ = std::make_unique<MidiInput>();
        input_->findPorts();
        reading_.start();
        searching_.start();
    }
}

} // namespace tessera::ui
