#pragma once

#include <QList>
#include <QWidget>
#include <functional>
#include <vector>

class QHBoxLayout;
class QMenu;
class QToolButton;

namespace tessera {
struct Method;
struct Parameter;
} // namespace tessera

namespace tessera::ui {

class Engine;

/// The method's view options, as rows of buttons above the plots. Those that have no room move into a menu.
class ViewBar : public QWidget {
public:
    /// `tools` go at its right end.
    ViewBar(Engine& engine, const QList<QWidget*>& tools);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void rebuild();
    QWidget* makeGroup(const Parameter& option);
    QWidget* makeChoices(const Parameter& option);
    QWidget* makeField(const Parameter& option);
    void placeGroups();

    Engine& engine_;
    const Method* method_ = nullptr;
    /// It has whatever width the tools leave.
    QWidget* room_;
    QHBoxLayout* row_;
    QMenu* overflow_;
    QToolButton* more_;

    /// An option in both its forms, of which one is on show.
    struct Group {
        const Parameter* option;
        QWidget* inRow;
        QAction* inMenu;
    };
    std::vector<Group> groups_;
    /// Each brings one control into line with the document.
    std::vector<std::function<void()>> refreshers_;
};

} // namespace tessera::ui
