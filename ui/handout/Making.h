#pragma once

#include "ui/handout/Illustration.h"

// From a lesson or a run to its handout, for the window and the command line alike.

namespace tessera::ui {

struct HandoutOptions {
    static constexpr Index mostSteps = 200;
    static constexpr Index usualStepsOfALesson = 10;
    static constexpr Index usualStepsOfARun = 24;

    /// How many steps each page's slider stops at, if its run has so many.
    Index steps = usualStepsOfALesson;
    /// The iterations at whose end the result can be heard, besides the page's own step. With none, they are the start
    /// and the end of the run.
    std::vector<double> heardIterations;
};

/// Reads "1, 5, 20", or nothing. Throws a UsageError about `what`, which names the flag or the control.
std::vector<double> parseHeardIterations(const std::string& list, const std::string& what);

/// A run's handout is that of a lesson with one page and no words.
Lesson lessonOfOnePage(Project project, std::string title);

struct MadeHandout {
    Handout handout;
    /// Sentences about inputs that were damaged or skipped, and iterations that no run has.
    std::vector<std::string> warnings;
};

/// Computes every page. Throws an Error that names the page which failed.
MadeHandout makeHandout(const Lesson& lesson, const HandoutOptions& options, const Catalogue& catalogue,
                        const FigurePainter& paint, Context& context);

} // namespace tessera::ui
