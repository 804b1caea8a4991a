#pragma once

#include "core/methods/factors/Edits.h"

namespace tessera::factors {

/// The steps of a job, with the user's edits among them. The start is iteration 0. Each later one has the job's rules
/// and the two updates, as far as they apply. An edit is a step of the iteration in which it was made.
class Course {
public:
    /// `job` must outlive it.
    explicit Course(const Job& job);
    /// Its steps refer to it.
    Course(const Course&) = delete;
    Course& operator=(const Course&) = delete;

    [[nodiscard]] const Steps& steps() const { return steps_; }
    [[nodiscard]] const PartLayout& layout() const { return layout_; }
    /// By the position of the step that makes them.
    [[nodiscard]] const std::map<Index, PlacedEdits>& edits() const { return edits_; }
    [[nodiscard]] const Standings& standingsAt(Index position) const;
    [[nodiscard]] FactorEditor editorAt(Index position) const;

private:
    [[nodiscard]] Steps stepsWithoutEdits() const;
    void append(Step step);
    void appendEdits(PlacedEdits edits);

    const Job& job_;
    PartLayout layout_;
    Steps steps_;
    std::map<Index, PlacedEdits> edits_;
    /// By the position from which they hold.
    std::map<Index, Standings> standings_;
};

} // namespace tessera::factors
