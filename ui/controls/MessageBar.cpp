#include "ui/controls/MessageBar.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

MessageBar::MessageBar()
    : text_(named(plainLabel(), "Message text")),
      offer_(named(pushButton({}, this, [this] { closeLatest(true); }), "Offer")) {
    named(this, "Message");
    text_->setWordWrap(true);
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    text_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(10, 5, 6, 5);
    row->addWidget(text_, 1);
    row->addWidget(offer_);
    row->addWidget(iconButton("close", "Dismiss", this, [this] { closeLatest(false); }));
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

void MessageBar::closeLatest(bool accepted) {
    if (messages_.empty()) {
        return;
    }
    // The message goes before its offer is carried out, which may say something new.
    const Message latest = messages_.back();
    withdraw(latest.topic);
    if (accepted && latest.accept) {
        latest.accept();
    }
}

void MessageBar::showLatest() {
    if (!messages_.empty()) {
        text_->setText(messages_.back().text);
        offer_->setText(messages_.back().offer);
        offer_->setVisible(!messages_.back().offer.isEmpty());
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
