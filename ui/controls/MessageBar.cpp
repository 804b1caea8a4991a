#include "ui/controls/MessageBar.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

MessageBar::MessageBar() {
    named(this, "Message");
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 5, 6, 5);
    for (std::size_t number = 0; number < rows_.size(); ++number) {
        Row& row = rows_.at(number);
        row = {new QWidget, named(plainLabel(), "Message text"),
               named(pushButton({}, this, [this, number] { closeRow(number, true); }), "Offer")};
        row.text->setWordWrap(true);
        row.text->setTextInteractionFlags(Qt::TextSelectableByMouse);
        row.text->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        auto* line = new QHBoxLayout(row.whole);
        line->setContentsMargins({});
        line->addWidget(row.text, 1);
        line->addWidget(row.offer);
        line->addWidget(iconButton("close", "Dismiss", this, [this, number] { closeRow(number, false); }));
        column->addWidget(row.whole);
    }
    hide();
}

void MessageBar::post(Message message) {
    std::erase_if(messages_, [&message](const Message& old) { return old.topic == message.topic; });
    messages_.push_back(std::move(message));
    showLatest();
}

void MessageBar::withdraw(Topic topic) {
    if (std::erase_if(messages_, [topic](const Message& old) { return old.topic == topic; }) > 0) {
        showLatest();
    }
}

void MessageBar::closeRow(std::size_t row, bool accepted) {
    if (row >= messages_.size()) {
        return;
    }
    // The message goes before its offer is carried out, which may say something new.
    const Message message = messages_[messages_.size() - 1 - row];
    withdraw(message.topic);
    if (accepted && message.accept) {
        message.accept();
    }
}

void MessageBar::showLatest() {
    auto message = messages_.rbegin();
    for (const Row& row : rows_) {
        row.whole->setVisible(message != messages_.rend());
        if (message != messages_.rend()) {
            row.text->setText(message->text);
            row.offer->setText(message->offer);
            row.offer->setVisible(!message->offer.isEmpty());
            ++message;
        }
    }
    setVisible(!messages_.empty());
}

void MessageBar::say(Topic topic, const QString& text, const QString& offer, std::function<void()> accept) {
    post({topic, reword_(text), offer, std::move(accept)});
}

void MessageBar::say(const QString& text, const QString& offer, std::function<void()> accept) {
    say(offer.isEmpty() ? Topic::Attempt : Topic::Offer, text, offer, std::move(accept));
}

void MessageBar::sayAll(Topic topic, const std::vector<std::string>& sentences) {
    if (sentences.empty()) {
        withdraw(topic);
        return;
    }
    QStringList lines;
    for (const std::string& sentence : sentences) {
        lines << reword_(toQt(sentence));
    }
    const auto showAll = [this, lines] {
        auto* list = named(new QPlainTextEdit(lines.join('\n'), this), "Warnings");
        list->setWindowFlag(Qt::Dialog);
        list->setAttribute(Qt::WA_DeleteOnClose);
        list->setWindowTitle("Warnings");
        list->setReadOnly(true);
        list->resize(720, 360);
        list->show();
    };
    post({topic, lines.front(), lines.size() == 1 ? "" : QString("Show all %1").arg(lines.size()), showAll});
}

} // namespace tessera::ui
