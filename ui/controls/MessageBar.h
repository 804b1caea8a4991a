#pragma once

#include <QFrame>
#include <array>
#include <functional>

class QLabel;
class QPushButton;

namespace tessera::ui {

/// Says what went wrong without getting in the way, and may offer one thing to do about it. It keeps one message of
/// each topic and shows the latest few, so that one does not cover another.
class MessageBar : public QFrame {
public:
    enum class Topic {
        /// A command did not work. The user's next action makes that old news.
        Attempt,
        /// An offer that stands until it is answered, because work may depend on it.
        Offer,
        Saving,
        /// No copy of the unsaved work could be kept.
        Recovery,
        /// What an export has done besides what was asked.
        Export,
        Quitting,
        /// The recipe could not be computed.
        Result,
        /// The inputs were read, with warnings.
        Inputs,
        Playback,
        /// Live input and its recording.
        Live,
        /// What to do next while MIDI controls are learned.
        Midi,
    };

    MessageBar();

    /// Every text passes through `reword` on its way to the user.
    void setWording(std::function<QString(const QString&)> reword) { reword_ = std::move(reword); }

    void say(Topic topic, const QString& text, const QString& offer = {}, std::function<void()> accept = {});
    /// The topic is Offer when there is one, and Attempt otherwise.
    void say(const QString& text, const QString& offer = {}, std::function<void()> accept = {});
    /// Shows the first sentence, with the others behind a button. With none, it withdraws the topic.
    void sayAll(Topic topic, const std::vector<std::string>& sentences);
    void withdraw(Topic topic);

private:
    struct Message {
        Topic topic;
        QString text;
        QString offer;
        std::function<void()> accept;
    };

    struct Row {
        QWidget* whole = nullptr;
        QLabel* text = nullptr;
        QPushButton* offer = nullptr;
    };

    void post(Message message);
    void closeRow(std::size_t row, bool accepted);
    void showLatest();

    /// The first has the latest message.
    std::array<Row, 3> rows_;
    std::function<QString(const QString&)> reword_ = [](const QString& text) { return text; };
    std::vector<Message> messages_;
};

} // namespace tessera::ui
