#pragma once

#include <QFrame>
#include <functional>

class QLabel;
class QPushButton;

namespace tessera::ui {

/// Says what went wrong without getting in the way, and may offer one thing to do about it.
class MessageBar : public QFrame {
public:
    MessageBar();

    void say(const QString& text, const QString& offer = {}, std::function<void()> accept = {});
    /// The first of them, with the others behind a button.
    void sayAll(const std::vector<std::string>& sentences);

private:
    QLabel* text_;
    QPushButton* offer_;
    std::function<void()> accept_;
};

} // namespace tessera::ui
