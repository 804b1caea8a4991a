#pragma once

#include "tests/support/Sandbox.h"

#include <QProcess>

namespace tessera::test {

/// The real program on a private X server with a window manager, worked from outside.
class Desktop {
public:
    Desktop();
    ~Desktop();
    Desktop(const Desktop&) = delete;
    Desktop& operator=(const Desktop&) = delete;

    /// Returns once its window has the keyboard. Throws when the program ends instead.
    void start(const QStringList& arguments);
    [[nodiscard]] bool isRunning();

    /// A key in Qt's words, such as "Ctrl+Shift+E". It goes to whichever window has the keyboard.
    void press(const QString& key);
    /// Closes every window but the main one, and gives that the keyboard again.
    void closeDialogs();

    /// A state of the window manager's, such as "fullscreen".
    void setState(const QString& state);
    [[nodiscard]] bool hasState(const QString& state);
    [[nodiscard]] QString title();

    /// Presses Ctrl+Q and waits for the end. Returns all that is wrong with that end, which is empty for a clean one.
    std::string quit();

    /// Throws when the condition never holds.
    void waitFor(const std::string& what, const std::function<bool()>& condition);

private:
    void launch(QProcess& process, const QStringList& command);
    /// Returns what it prints.
    QString runTool(const QStringList& command);
    QStringList windows();

    QProcessEnvironment environment_ = QProcessEnvironment::systemEnvironment();
    QProcess server_;
    QProcess manager_;
    QProcess program_;
    QString window_;
};

} // namespace tessera::test
