#pragma once

#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"
#include "ui/MainWindow.h"
#include "ui/plot/PanelView.h"

#include <QTest>
#include <QtWidgets>

namespace tessera::test {

/// The real window, worked as a user would: by keys, clicks, drops and dialogs.
class WindowDriver {
public:
    /// Starts with no preferences and nothing to recover.
    WindowDriver();

    /// Closes the window without asking, and opens a new one.
    void restart(const Project& project, const std::filesystem::path& path = {});
    /// Opens an example at its end.
    void open(const std::string& exampleKey);

    /// Waits until no work is left.
    void settle();
    static void waitFor(const std::function<bool()>& condition);

    /// The widget of that accessible name that is not hidden. Throws when there is none.
    template <typename Widget = QWidget>
    Widget& find(const QString& name, QWidget* within = nullptr) {
        for (Widget* widget : (within == nullptr ? window.get() : within)->template findChildren<Widget*>(name)) {
            if (widget->isVisible()) {
                return *widget;
            }
        }
        throw std::runtime_error("Nothing on show is called " + name.toStdString());
    }

    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    void click(const QString& button);
    void command(const QString& name);
    void choose(const QString& box, const QString& entry, QWidget* within = nullptr);
    void type(const QString& field, const QString& text);
    /// The pixel of the plots at a place on a panel's axes.
    QPoint pixelOf(const std::string& panel, double x, double y);
    void dragInPlots(QPoint from, QPoint to, Qt::KeyboardModifiers modifiers = {});
    void turnWheel(QPoint pixel, int notches);
    void drop(QWidget& widget, const std::vector<std::filesystem::path>& paths, QPoint at = {}, bool waits = true);

    /// After a drop on the demo, takes the offer to go back to its preset.
    void keepPaper() { click("Offer"); }

    /// These answer the next dialog of their kind, once it opens.
    void whenDialogOpens(const char* className, std::function<void(QDialog&)> answer);
    void answerFileDialog(const std::filesystem::path& path, const QString& format = {});
    /// Withdraws the answers for dialogs that have not opened.
    void forgetAnswers() const;
    void answerQuestion(QMessageBox::StandardButton button);

    QString text(const QString& label) { return find<QLabel>(label).text(); }
    /// Empty when the message bar is hidden.
    QString message();
    ui::Engine& engine() const { return window->engine(); }
    const Recipe& recipe() const { return engine().document().recipe(); }
    const ui::Response& response() const;
    ui::PanelView& plots() const { return *window->findChild<ui::PanelView*>(); }
    const Panel& panel(const std::string& id) const;

    /// For the next window. It must outlive that window.
    const Catalogue* methods = &catalogue();
    Folder folder;
    std::unique_ptr<ui::MainWindow> window;
};

class WindowTest : public testing::Test, public WindowDriver {};

/// W and H of what the window shows.
Factors factorsOf(const ui::Response& response);

} // namespace tessera::test
