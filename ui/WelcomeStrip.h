#pragma once

#include <QFrame>
#include <functional>

namespace tessera::ui {

class Engine;
class InputActions;

/// Tells a newcomer what the demo shows, and offers three ways on. It is hidden until it is shown, and it goes when
/// the demo's sounds do.
class WelcomeStrip : public QFrame {
public:
    WelcomeStrip(Engine& engine, InputActions& inputs, std::function<void()> takeFirstLesson);
};

} // namespace tessera::ui
