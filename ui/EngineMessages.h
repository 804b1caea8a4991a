#pragma once

#include "ui/InputActions.h"
#include "ui/controls/MessageBar.h"

namespace tessera::ui {

/// Puts the engine's failures and warnings into the message bar, and takes each away when its cause has gone.
class EngineMessages : public QObject {
public:
    EngineMessages(Engine& engine, InputActions& inputs, MessageBar& messages);

private:
    [[nodiscard]] QString reword(const QString& text) const;
    void fail(const QString& message, const std::filesystem::path& missing);
    void warn(const std::vector<std::string>& sentences);
    void followDocument();
    void followResponse();

    Engine& engine_;
    InputActions& inputs_;
    MessageBar& messages_;
    /// The document's recipe as it was last seen.
    Recipe recipe_;
    /// Whether the last failure left the document's recipe without a result.
    bool lacksResult_ = false;
    /// The warnings on show, and the inputs that were loaded when they came.
    std::vector<std::string> warnings_;
    Fingerprints warnedOf_;
    /// Those of the warnings that are about an input's change, which no later load repeats.
    std::vector<std::string> changes_;
};

} // namespace tessera::ui
