#include "app/cli/Terminal.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

#include <ostream>
#include <utility>

namespace tessera::cli {

Terminal::Terminal(std::ostream& errors, bool quiet, Index threads)
    : errors_(errors), quiet_(quiet), showsProgress_(!quiet && platform::errorsGoToTerminal()),
      context_(threads, stopSignals_.received(), [this](const Progress& progress) { show(progress); }) {}

Terminal::~Terminal() {
    clearLine();
}

void Terminal::warn(const std::string& sentence) {
    if (!quiet_) {
        clearLine();
        errors_ << "tessera: warning: " << onOneLine(sentence) << '\n';
    }
}

void Terminal::warnAll(const std::vector<std::string>& sentences) {
    for (const std::string& sentence : sentences) {
        warn(sentence);
    }
}

void Terminal::advise(const std::string& sentence) {
    if (showsProgress_) {
        clearLine();
        errors_ << sentence << '\n';
    }
}

void Terminal::show(const Progress& progress) {
    if (!progress.forecast.empty()) {
        advise(progress.forecast);
    }
    showStatus(join(progress.activity, " ", formatFixed(100 * progress.fraction, 0), "%", timeLeft_.after(progress)));
}

void Terminal::showStatus(const std::string& line) {
    using namespace std::chrono_literals;
    if (const auto now = std::chrono::steady_clock::now(); showsProgress_ && now - lastShown_ > 200ms) {
        clearLine();
        errors_ << line << std::flush;
        lineInUse_ = true;
        lastShown_ = now;
    }
}

void Terminal::clearLine() {
    if (std::exchange(lineInUse_, false)) {
        errors_ << "\r\033[K" << std::flush;
    }
}

} // namespace tessera::cli
