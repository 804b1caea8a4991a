#pragma once

#include "ui/work/Request.h"

class QWidget;

namespace tessera::ui {

/// A result on its way into files. What is computed to tell the export's size is kept for writing it. Copies share
/// that, so they are for one thread at a time.
class Draft {
public:
    explicit Draft(const Response& response)
        : session_(std::make_shared<Session>(response.session(0))), position_(response.position) {}

    [[nodiscard]] Snapshot snapshot(Context& context) const { return session_->at(position_, context); }

    /// Runs `job` on another thread while `window` takes no input, behind a dialog if that takes long. Returns false
    /// when the user gives up. Throws an Error when the job fails.
    bool measure(QWidget* window, Index threads, const std::function<void(const Snapshot&)>& job) const;

private:
    std::shared_ptr<Session> session_;
    Index position_;
};

} // namespace tessera::ui
