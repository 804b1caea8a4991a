#pragma once

#include <QWidget>

class QHBoxLayout;

namespace tessera {
struct Method;
struct Parameter;
} // namespace tessera

namespace tessera::ui {

class Engine;

/// The method's view options, as rows of buttons above the plots.
class ViewBar : public QWidget {
public:
    /// `tools` go at its right end.
    ViewBar(Engine& engine, QWidget* tools);

private:
    void rebuild();
    void addNumber(const Parameter& option);

    Engine& engine_;
    const Method* method_ = nullptr;
    QHBoxLayout* row_;
    /// Each brings one button into line with the document.
    std::vector<std::function<void()>> refreshers_;
};

} // namespace tessera::ui
