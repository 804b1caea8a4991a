#pragma once

#include "core/base/TimeLeft.h"
#include "core/platform/Process.h"

#include <chrono>
#include <iosfwd>

namespace tessera::cli {

/// A command's surroundings: progress and warnings on standard error, and Ctrl+C, which cancels the work.
class Terminal {
public:
    Terminal(std::ostream& errors, bool quiet, Index threads);
    ~Terminal();
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;

    [[nodiscard]] Context& context() { return context_; }
    void warn(const std::string& sentence);
    void warnAll(const std::vector<std::string>& sentences);

    /// These two are for a person, so they print only to a terminal. A status replaces the one before it.
    void advise(const std::string& sentence);
    void showStatus(const std::string& line);
    /// Takes the status away, before something is printed to standard output.
    void clearLine();

private:
    void show(const Progress& progress);

    std::ostream& errors_;
    bool quiet_;
    bool showsProgress_;
    bool lineInUse_ = false;
    std::chrono::steady_clock::time_point lastShown_ = std::chrono::steady_clock::now();
    TimeLeft timeLeft_;
    platform::StopSignals stopSignals_;
    Context context_;
};

} // namespace tessera::cli
