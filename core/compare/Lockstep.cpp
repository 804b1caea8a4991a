#include "core/compare/Lockstep.h"

#include "core/base/Csv.h"
#include "core/compare/PartMatching.h"
#include "core/run/TracePanels.h"
#include "core/view/Layouts.h"

namespace tessera::compare {

struct Lockstep::Standing {
    Index position = 0;
    State state;
    /// Where the run came from, so that a picture of its last change needs no replay from the start.
    Index earlierPosition = 0;
    State earlier;
};

struct Lockstep::Standings {
    std::vector<Standing> each;

    [[nodiscard]] std::vector<Allocation> allocations() const {
        std::vector<Allocation> all;
        for (const Standing& standing : each) {
            std::ranges::copy(standing.state.allocations(), std::back_inserter(all));
            std::ranges::copy(standing.earlier.allocations(), std::back_inserter(all));
        }
        return all;
    }
};

/// They last as long as the comparison's own session, and share its thread.
struct Lockstep::Sessions {
    std::vector<std::unique_ptr<Session>> each;
};

namespace {

/// A run's session holds its start, its last two states and one that a picture has asked for.
constexpr double statesHeld = 4;

const std::string ownMatricesNote = "each against its own V";

double bytesOfState(const State& state) {
    double bytes = 0;
    for (const Allocation& block : state.allocations()) {
        bytes += block.bytes;
    }
    return bytes;
}

std::string measureOfRun(Index comparedRun) {
    return join("cost of run ", comparedRun + 1);
}

/// The position in `own` that goes with `position` of `lead`. In the middle of an iteration that is the step of the
/// same name, where there is one, and else the end of the iteration before.
Index positionBeside(const Steps& lead, Index position, const Steps& own) {
    const Step& step = lead[position];
    const std::string stage = step.stage == lead.back().stage ? own.back().stage : step.stage;
    const auto isNoLater = [&](const Step& other) { return other.stage == stage && other.iteration <= step.iteration; };
    const auto end = static_cast<Index>(
        std::partition_point(std::ranges::find(own, stage, &Step::stage), own.end(), isNoLater) - own.begin());
    if (end == 0 || own[end - 1].stage != stage) {
        return 0;
    }
    const Index last = end - 1;
    if (endsIteration(lead, position) || own[last].iteration < step.iteration) {
        return last;
    }
    for (Index other = iterationAround(own, last).begin; other < last; ++other) {
        if (own[other].caption.symbol == step.caption.symbol) {
            return other;
        }
    }
    return previousIteration(own, last);
}

void makeInert(View& view) {
    for (Panel& panel : view) {
        panel.inspectable = false;
        panel.canvas.reset();
        panel.productOf.reset();
    }
}

} // namespace

Lockstep::Lockstep(Settings settings, ComparedRuns comparedRuns, const std::string& measure)
    : Run(std::move(settings)), comparedRuns_(std::move(comparedRuns)),
      costMeasures_(costMeasuresFor(comparedRuns_, measure)) {
    planSteps();
}

void Lockstep::planSteps() {
    const ComparedRun& lead = *std::ranges::max_element(comparedRuns_, {}, [](const ComparedRun& comparedRun) {
        return std::pair(comparedRun.run->steps()[comparedRun.last].iteration, comparedRun.last);
    });
    steps_.assign(lead.run->steps().begin(), lead.run->steps().begin() + static_cast<std::ptrdiff_t>(lead.last) + 1);
    for (const ComparedRun& comparedRun : comparedRuns_) {
        std::vector<Index>& positions = positions_.emplace_back(1, 0);
        for (Index position = 1; position < steps_.size(); ++position) {
            const Index beside = &comparedRun == &lead
                                     ? position
                                     : positionBeside(lead.run->steps(), position, comparedRun.run->steps());
            positions.push_back(std::clamp(beside, positions.back(), comparedRun.last));
        }
        positions.back() = comparedRun.last;
    }
    const auto advancingTo = [this](Index position) {
        return ruleOn<Standings>(
            [this, position](const Standings& from, Context& context) { return advanced(from, position, context); });
    };
    for (Index position = 0; position < steps_.size(); ++position) {
        Step& step = steps_[position];
        step.apply = advancingTo(position);
        step.applyWholeIteration = advancingTo(iterationAround(steps_, position).end - 1);
        step.needsNoState = position == 0;
        for (Index comparedRun = 0; comparedRun < comparedRuns_.size(); ++comparedRun) {
            // One run's equation would be wrong for another that does this step differently.
            const Caption& own = comparedRuns_[comparedRun].run->steps()[positions_[comparedRun][position]].caption;
            if (own.symbol == step.caption.symbol && own.equation != step.caption.equation) {
                step.caption.equation.clear();
            }
        }
    }
}

Lockstep::Standings Lockstep::advanced(const Standings& from, Index position, Context& context) const {
    Standings next;
    for (Index comparedRun = 0; comparedRun < comparedRuns_.size(); ++comparedRun) {
        context.throwIfCancelled();
        const Index wanted = positions_[comparedRun][position];
        History history(comparedRuns_[comparedRun].run->steps(), 0);
        if (from.each.empty()) {
            const State start = history.seek(wanted, context);
            requireMemory(statesHeld * bytesOfState(start) * static_cast<double>(comparedRuns_.size() - comparedRun),
                          join("Holding ", comparedRuns_.size(), " runs at once"),
                          "Compare fewer, or use shorter inputs.");
            next.each.push_back({wanted, start, wanted, start});
        } else if (const Standing& before = from.each[comparedRun]; before.position == wanted) {
            next.each.push_back(before);
        } else {
            history.remember(before.position, before.state);
            next.each.push_back({wanted, history.seek(wanted, context), before.position, before.state});
        }
    }
    return next;
}

Snapshot Lockstep::snapshotOf(Index comparedRun, const Snapshot& snapshot) const {
    const auto standings = snapshot.state<Standings>();
    const auto sessions = snapshot.other(0).memo("sessions", [&] {
        Sessions made;
        for (Index each = 0; each < comparedRuns_.size(); ++each) {
            made.each.push_back(std::make_unique<Session>(comparedRuns_[each].run,
                                                          statesHeld * bytesOfState(standings.each[each].state)));
        }
        return share(std::move(made));
    });
    const Standing& standing = standings.each.at(comparedRun);
    Session& session = *sessions->each[comparedRun];
    session.adopt(standing.earlierPosition, standing.earlier, {});
    session.adopt(standing.position, standing.state, {});
    return session.at(standing.position, snapshot.context());
}

double Lockstep::costOf(Index comparedRun, const Snapshot& snapshot, Index costMeasure) const {
    return costMeasures_.at(costMeasure).measure(comparedRun, snapshotOf(comparedRun, snapshot));
}

Measures Lockstep::measure(const Snapshot& snapshot) const {
    Measures costs;
    if (!costMeasures_.empty() && endsIteration(steps_, snapshot.position())) {
        for (Index comparedRun = 0; comparedRun < comparedRuns_.size(); ++comparedRun) {
            costs[measureOfRun(comparedRun)] = costOf(comparedRun, snapshot);
        }
    }
    return costs;
}

std::vector<View> Lockstep::viewsAt(const Snapshot& snapshot, const Settings& options) const {
    const auto standings = snapshot.state<Standings>();
    std::vector<Index> matched;
    std::vector<Parts> parts;
    for (Index comparedRun = 0; comparedRun < comparedRuns_.size(); ++comparedRun) {
        const auto* learner = comparedRuns_[comparedRun].run->facet<LearnsFactors>();
        if (learner != nullptr && learner->partsAreInterchangeable()) {
            matched.push_back(comparedRun);
            parts.push_back({standings.each[comparedRun].state.as<Factors>(), learner->problem().shape()});
        }
    }
    const std::vector<Order> orders = matchAll(parts);

    std::vector<View> views;
    for (Index comparedRun = 0; comparedRun < comparedRuns_.size(); ++comparedRun) {
        const Settings own = comparedRuns_[comparedRun].method->viewSettings(options);
        const auto number = static_cast<Index>(std::ranges::find(matched, comparedRun) - matched.begin());
        if (number == matched.size() || std::ranges::is_sorted(orders[number])) {
            views.push_back(snapshotOf(comparedRun, snapshot).view(own));
        } else {
            // The method draws the reordered factors as it would any others.
            const Standing& standing = standings.each[comparedRun];
            Session session(comparedRuns_[comparedRun].run, statesHeld * bytesOfState(standing.state));
            session.adopt(standing.earlierPosition,
                          reordered({standing.earlier.as<Factors>(), parts[number].shape}, orders[number]), {});
            session.adopt(standing.position, reordered(parts[number], orders[number]), {});
            views.push_back(session.at(standing.position, snapshot.context()).view(own));
        }
        makeInert(views.back());
    }
    return views;
}

bool Lockstep::fitOneMatrix(const Snapshot& snapshot) const {
    const auto fittedBy = [&](Index comparedRun) {
        return comparedRuns_[comparedRun].run->as<Factorisation>().fitted(snapshotOf(comparedRun, snapshot));
    };
    const SharedMatrix first = fittedBy(0);
    for (Index comparedRun = 1; comparedRun < comparedRuns_.size(); ++comparedRun) {
        if (const SharedMatrix own = fittedBy(comparedRun);
            own != first && !arma::approx_equal(*own, *first, "absdiff", 0)) {
            return false;
        }
    }
    return true;
}

Panel Lockstep::curvesPanel(const Snapshot& snapshot, Area area) const {
    Panel panel = iterationsPanel(snapshot, area);
    panel.id = "cost";
    panel.role = Role::Cost;
    panel.title = costMeasures_.front().name() + " cost";
    panel.subject = fitOneMatrix(snapshot) ? "" : ownMatricesNote;
    panel.y.label = costMeasures_.front().formula();
    for (Index comparedRun = 0; comparedRun < comparedRuns_.size(); ++comparedRun) {
        Curve& curve = panel.curves.emplace_back(Curve{.colour = comparedRun});
        const Steps& own = comparedRuns_[comparedRun].run->steps();
        for (const auto& [position, measures] : snapshot.trace()) {
            const Step& step = steps_[position];
            const bool isUnderWay = own[positions_[comparedRun][position]].iteration == step.iteration;
            if (position <= snapshot.position() && step.stage == snapshot.step().stage && !measures.empty() &&
                isUnderWay) {
                curve.x.push_back(static_cast<double>(step.iteration));
                curve.y.push_back(std::max(leastPlotted, measures.at(measureOfRun(comparedRun))));
            }
        }
    }
    fitRangeToCurves(panel);
    return panel;
}

std::vector<std::string> Lockstep::findings(const Snapshot& snapshot) const {
    std::vector<std::string> lines{summary()};
    if (costMeasures_.empty()) {
        return lines;
    }
    lines.push_back(join(costMeasures_.front().name(), " cost (", costMeasures_.front().formula(), ")",
                         fitOneMatrix(snapshot) ? "" : ", " + ownMatricesNote, ":"));
    for (Index comparedRun = 0; comparedRun < comparedRuns_.size(); ++comparedRun) {
        lines.push_back(join("  ", comparedRuns_[comparedRun].name, ": ",
                             formatSignificant(costOf(comparedRun, snapshot), 4), " at iteration ",
                             snapshotOf(comparedRun, snapshot).step().iteration));
    }
    return lines;
}

std::string Lockstep::tableOf(const Snapshot& snapshot, std::vector<std::string> headings,
                              std::vector<std::vector<std::string>> leading) const {
    // The columns keep their order whichever cost is chosen.
    std::map<std::string, Index> columns;
    for (Index costMeasure = 0; costMeasure < costMeasures_.size(); ++costMeasure) {
        columns[costMeasures_[costMeasure].key()] = costMeasure;
    }
    headings.emplace_back("iteration");
    for (const auto& column : columns) {
        headings.push_back(column.first);
    }
    std::string text = csvLine(headings);
    for (Index comparedRun = 0; comparedRun < comparedRuns_.size(); ++comparedRun) {
        std::vector<std::string>& fields = leading.at(comparedRun);
        fields.push_back(join(snapshotOf(comparedRun, snapshot).step().iteration));
        for (const auto& column : columns) {
            fields.push_back(formatSignificant(costOf(comparedRun, snapshot, column.second), 6));
        }
        text += csvLine(fields);
    }
    return text;
}

} // namespace tessera::compare
