#include "tests/support/Desktop.h"

#include <QTest>

namespace tessera::test {
namespace {

constexpr int desktopPatienceMs = 60'000;

/// X11's name for a key that Qt spells otherwise.
QString keysymOf(const QString& key) {
    const QMap<QString, QString> names{{"Esc", "Escape"}, {"PgUp", "Prior"},    {"PgDown", "Next"},
                                       {"Del", "Delete"}, {"Space", "space"},   {",", "comma"},
                                       {".", "period"},   {"+", "plus"},        {"-", "minus"},
                                       {"?", "question"}, {"[", "bracketleft"}, {"]", "bracketright"}};
    return names.value(key, key.size() == 1 ? key.toLower() : key);
}

} // namespace

Desktop::Desktop() {
    // The server picks a free display, and prints its number when it is ready.
    launch(server_, {"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1920x1080x24"});
    waitFor("the X server", [this] { return server_.canReadLine(); });
    environment_.insert("DISPLAY", ":" + server_.readLine().trimmed());
    environment_.insert("QT_QPA_PLATFORM", "xcb");
    environment_.insert("QT_QPA_PLATFORMTHEME", "none");
    environment_.insert("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    environment_.remove("WAYLAND_DISPLAY");
    environment_.remove("SESSION_MANAGER");
    // It runs the command once it manages new windows.
    launch(manager_, {"openbox", "--startup", "echo ready"});
    waitFor("the window manager", [this] { return manager_.canReadLine(); });
}

Desktop::~Desktop() {
    for (QProcess* process : {&program_, &manager_, &server_}) {
        process->terminate();
        process->waitForFinished();
    }
}

void Desktop::launch(QProcess& process, const QStringList& command) {
    process.setProcessEnvironment(environment_);
    // A test that crashes takes its processes with it.
    process.start("setpriv", QStringList{"--pdeathsig=TERM"} + command);
}

QString Desktop::runTool(const QStringList& command) {
    QProcess tool;
    launch(tool, command);
    tool.waitForFinished(desktopPatienceMs);
    return tool.readAllStandardOutput().trimmed();
}

void Desktop::waitFor(const std::string& what, const std::function<bool()>& condition) {
    if (!QTest::qWaitFor(condition, desktopPatienceMs)) {
        throw std::runtime_error("Waited in vain for " + what + ". " + program_.readAllStandardError().toStdString());
    }
}

QStringList Desktop::windows() {
    QStringList numbers;
    for (const QString& line : runTool({"wmctrl", "-l"}).split('\n', Qt::SkipEmptyParts)) {
        numbers << QString::number(line.section(' ', 0, 0).toULong(nullptr, 0));
    }
    return numbers;
}

void Desktop::start(const QStringList& arguments) {
    launch(program_, QStringList{TESSERA_PROGRAM} + arguments);
    waitFor("the window", [this] { return !isRunning() || !windows().empty(); });
    if (!isRunning()) {
        throw std::runtime_error("The program did not start. " + program_.readAllStandardError().toStdString());
    }
    window_ = windows().front();
    waitFor("the project", [this] { return title().endsWith("— Tessera"); });
    closeDialogs();
}

bool Desktop::isRunning() {
    return program_.state() != QProcess::NotRunning && !program_.waitForFinished(0);
}

void Desktop::press(const QString& key) {
    const qsizetype last = key.lastIndexOf('+', -2) + 1;
    runTool({"xdotool", "key",
             key.left(key.size() > 1 ? last : 0).toLower() + keysymOf(key.mid(key.size() > 1 ? last : 0))});
}

void Desktop::closeDialogs() {
    waitFor("the dialogs to close", [this] {
        const QStringList open = windows();
        if (open.size() > 1) {
            runTool({"wmctrl", "-i", "-c", open.back()});
            return false;
        }
        runTool({"wmctrl", "-i", "-a", window_});
        return !isRunning() || runTool({"xdotool", "getwindowfocus"}) == window_;
    });
}

void Desktop::setState(const QString& state) {
    runTool({"wmctrl", "-i", "-r", window_, "-b", "add," + state});
    waitFor("the state " + state.toStdString(), [&] { return hasState(state); });
}

bool Desktop::hasState(const QString& state) {
    const QString states = runTool({"xprop", "-id", window_, "_NET_WM_STATE"}).toLower();
    return std::ranges::all_of(state.split(','), [&states](const QString& each) { return states.contains(each); });
}

QString Desktop::title() {
    return runTool({"xdotool", "getwindowname", window_});
}

std::string Desktop::quit() {
    // A dialog that opens late takes the key, so it is pressed until it works.
    waitFor("the program to quit", [this] {
        closeDialogs();
        press("Ctrl+Q");
        return program_.waitForFinished(2000) || !isRunning();
    });
    const bool isClean = program_.exitStatus() == QProcess::NormalExit && program_.exitCode() == 0;
    return (isClean ? "" : "It crashed or failed. ") + program_.readAllStandardError().toStdString();
}

} // namespace tessera::test
