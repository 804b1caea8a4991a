#include "ui/controls/MessageBar.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {

MessageBar::MessageBar()
    : text_(named(plainLabel(), "Message text")), offer_(named(pushButton({}, this,
                                                                          [this] {
                                                                              hide();
                                                                              // Moved out first, since what it does may
                                                                              // say something new.
                                                                              std::exchange(accept_, {})();
                                                                          }),
                                                               "Offer")) {
    named(this, "Message");
    text_->setWordWrap(true);
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    text_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(10, 5, 6, 5);
    row->addWidget(text_, 1);
    row->addWidget(offer_);
    row->addWidget(iconButton("close", "Dismiss", this, [this] { hide(); }));
    hide();
}

void MessageBar::say(const QString& text, const QString& offer, std::function<void()> accept) {
    text_->setText(text);
    offer_->setText(offer);
    offer_->setVisible(!offer.isEmpty());
    accept_ = std::move(accept);
    show();
}

void MessageBar::sayAll(const std::vector<std::string>& sentences) {
    QStringList lines;
    std::ranges::transform(sentences, std::back_inserter(lines), toQt);
    say(lines.front(), lines.size() == 1 ? "" : QString("Show all %1").arg(lines.size()), [this, lines] {
        auto* list = named(new QPlainTextEdit(lines.join('\n'), this), "Warnings");
        list->setWindowFlag(Qt::Dialog);
        list->setAttribute(Qt::WA_DeleteOnClose);
        list->setWindowTitle("Warnings");
        list->setReadOnly(true);
        list->resize(720, 360);
        list->show();
    });
}

} // namespace tessera::ui
