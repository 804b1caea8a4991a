#pragma once

#include "app/cli/Call.h"

class QApplication;

// The two ways in which the command line starts Qt.

namespace tessera::cli {

/// Returns when the window is closed.
void openWindow(const Call& call, const Catalogue& catalogue);

/// Lets figures be drawn with no display, for as long as it lives.
class OffscreenApplication {
public:
    OffscreenApplication();
    ~OffscreenApplication();
    OffscreenApplication(const OffscreenApplication&) = delete;
    OffscreenApplication& operator=(const OffscreenApplication&) = delete;

private:
    std::unique_ptr<QApplication> application_;
};

} // namespace tessera::cli
