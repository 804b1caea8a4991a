#include "tests/support/WindowDriver.h"

#include "core/platform/File.h"
#include "ui/Strings.h"

namespace tessera::test {

WindowDriver::WindowDriver() {
    QSettings().clear();
    QDir(ui::toQt((platform::userDataFolder() / "Tessera/Tessera/recovery").string())).removeRecursively();
}

void WindowDriver::restart(const Project& project, const std::filesystem::path& path) {
    window.reset();
    window = std::make_unique<ui::MainWindow>(*methods);
    window->setWindowState(Qt::WindowNoState);
    window->resize(1366, 768);
    window->show();
    window->activateWindow();
    waitFor([this] { return window->isActiveWindow(); });
    window->open(project, path);
}

void WindowDriver::open(const std::string& exampleKey) {
    restart({exampleRecipe(exampleKey)});
    waitFor([this] { return engine().response() != nullptr; });
    press(Qt::Key_End);
}

void WindowDriver::waitFor(const std::function<bool()>& condition) {
    for (const QDeadlineTimer deadline(120000); !condition(); QThread::usleep(200)) {
        if (deadline.hasExpired()) {
            throw std::runtime_error("The window did not get there");
        }
        QCoreApplication::processEvents();
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }
}

void WindowDriver::settle() {
    waitFor([this] {
        return !engine().isBusy() && !engine().isRunning() && !window->isExporting() &&
               !engine().findChild<ui::PresetAdviser*>()->isListening();
    });
    QCoreApplication::processEvents();
}

void WindowDriver::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    if (!window->isActiveWindow()) {
        window->activateWindow();
        waitFor([this] { return window->isActiveWindow(); });
    }
    QTest::keyClick(window->windowHandle(), key, modifiers);
    settle();
}

void WindowDriver::click(const QString& button) {
    QTest::mouseClick(&find<QAbstractButton>(button), Qt::LeftButton);
    settle();
}

void WindowDriver::command(const QString& name) {
    auto* action = window->findChild<QAction*>(name);
    if (action == nullptr || !action->isEnabled()) {
        throw std::runtime_error("There is no command " + name.toStdString());
    }
    action->trigger();
    settle();
}

void WindowDriver::choose(const QString& box, const QString& entry, QWidget* within) {
    auto& choices = find<QComboBox>(box, within);
    const int wanted = choices.findText(entry);
    if (wanted < 0) {
        throw std::runtime_error("There is no entry " + entry.toStdString());
    }
    choices.showPopup();
    choices.view()->setCurrentIndex(choices.model()->index(wanted, 0));
    QTest::keyClick(choices.view(), Qt::Key_Return);
    settle();
}

void WindowDriver::type(const QString& field, const QString& text) {
    auto& box = find<QAbstractSpinBox>(field);
    box.setFocus();
    box.selectAll();
    QTest::keyClicks(&box, text);
    press(Qt::Key_Return);
}

QPoint WindowDriver::pixelOf(const std::string& panel, double x, double y) {
    return plots().projectionOf(panel).pixelOf(x, y).toPoint();
}

void WindowDriver::dragInPlots(QPoint from, QPoint to, Qt::KeyboardModifiers modifiers) {
    QTest::mousePress(&plots(), Qt::LeftButton, modifiers, from);
    QTest::mouseMove(&plots(), to);
    QTest::mouseRelease(&plots(), Qt::LeftButton, modifiers, to);
    settle();
}

void WindowDriver::turnWheel(QPoint pixel, int notches) {
    QWheelEvent event(pixel, plots().mapToGlobal(pixel), {}, {0, 120 * notches}, Qt::NoButton, {}, Qt::NoScrollPhase,
                      false);
    QApplication::sendEvent(&plots(), &event);
    settle();
}

void WindowDriver::drop(QWidget& widget, const std::vector<std::filesystem::path>& paths, QPoint at, bool waits) {
    QList<QUrl> urls;
    for (const auto& path : paths) {
        urls << QUrl::fromLocalFile(ui::toQt(path.string()));
    }
    QMimeData data;
    data.setUrls(urls);
    QDragEnterEvent enter(at, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(&widget, &enter);
    QDropEvent event(at, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(&widget, &event);
    if (waits) {
        settle();
    }
}

void WindowDriver::whenDialogOpens(const char* className, std::function<void(QDialog&)> answer) {
    auto* timer = new QTimer(window.get());
    timer->setObjectName("Answer");
    QObject::connect(timer, &QTimer::timeout, [timer, className, answer = std::move(answer)] {
        if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
            dialog != nullptr && dialog->inherits(className)) {
            timer->stop();
            answer(*dialog);
        }
    });
    timer->start(2);
}

void WindowDriver::answerFileDialog(const std::filesystem::path& path, const QString& format) {
    whenDialogOpens("QFileDialog", [path, format](QDialog& dialog) {
        if (auto* formats = dialog.findChild<QComboBox*>("fileTypeCombo"); !format.isEmpty()) {
            formats->setCurrentIndex(formats->findText(format, Qt::MatchStartsWith));
            emit formats->activated(formats->currentIndex());
        }
        dialog.findChild<QLineEdit*>("fileNameEdit")->setText(ui::toQt(path.string()));
        dialog.accept();
    });
}

void WindowDriver::forgetAnswers() const {
    qDeleteAll(window->findChildren<QTimer*>("Answer"));
}

void WindowDriver::answerQuestion(QMessageBox::StandardButton button) {
    whenDialogOpens("QMessageBox",
                    [button](QDialog& dialog) { qobject_cast<QMessageBox*>(&dialog)->button(button)->click(); });
}

QString WindowDriver::message() {
    return window->findChild<QWidget*>("Message")->isVisible() ? text("Message text") : QString();
}

const ui::Response& WindowDriver::response() const {
    return engine().response() != nullptr ? *engine().response() : throw std::runtime_error("There is no response");
}

const Panel& WindowDriver::panel(const std::string& id) const {
    const Panel* found = findPanel(plots().styledView().view, id);
    return found != nullptr ? *found : throw std::runtime_error("There is no panel " + id);
}

Factors factorsOf(const ui::Response& response) {
    Session session(response.prepared->run, 0);
    session.adopt(response.position, response.state, {});
    Context context;
    return factorsOf(session.at(response.position, context));
}

} // namespace tessera::test
