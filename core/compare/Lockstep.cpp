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

std::string measureOfEntrant(Index entrant) {
    return join("cost of run ", entrant + 1);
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

Lockstep::Lockstep(Settings settings, Entrants entrants, const std::string& measure)
    : Run(std::move(settings)), entrants_(std::move(entrants)), yardsticks_(yardsticksFor(entrants_, measure)) {
    planSteps();
}

void Lockstep::planSteps() {
    const Entrant& lead = *std::ranges::max_element(entrants_, {}, [](const Entrant& entrant) {
        return std::pair(entrant.run->steps()[entrant.last].iteration, entrant.last);
    });
    steps_.assign(lead.run->steps().begin(), lead.run->steps().begin() + static_cast<std::ptrdiff_t>(lead.last) + 1);
    for (const Entrant& entrant : entrants_) {
        std::vector<Index>& positions = positions_.emplace_back(1, 0);
        for (Index position = 1; position < steps_.size(); ++position) {
            const Index beside =
                &entrant == &lead ? position : positionBeside(lead.run->steps(), position, entrant.run->steps());
            positions.push_back(std::clamp(beside, positions.back(), entrant.last));
        }
        positions.back() = entrant.last;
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
        for (Index entrant = 0; entrant < entrants_.size(); ++entrant) {
            // One run's equation would be wrong for another that does this step differently.
            const Caption& own = entrants_[entrant].run->steps()[positions_[entrant][position]].caption;
            if (own.symbol == step.caption.symbol && own.equation != step.caption.equation) {
                step.caption.equation.clear();
            }
        }
    }
}

Lockstep::Standings Lockstep::advanced(const Standings& from, Index position, Context& context) const {
    Standings next;
    for (Index entrant = 0; entrant < entrants_.size(); ++entrant) {
        context.throwIfCancelled();
        const Index wanted = positions_[entrant][position];
        History history(entrants_[entrant].run->steps(), 0);
        if (from.each.empty()) {
            const State start = history.seek(wanted, context);
            requireMemory(statesHeld * bytesOfState(start) * static_cast<double>(entrants_.size() - entrant),
                          join("Holding ", entrants_.size(), " runs at once"), "Compare fewer, or use shorter inputs.");
            next.each.push_back({wanted, start, wanted, start});
        } else if (const Standing& before = from.each[entrant]; before.position == wanted) {
            next.each.push_back(before);
        } else {
            history.remember(before.position, before.state);
            next.each.push_back({wanted, history.seek(wanted, context), before.position, before.state});
        }
    }
    return next;
}

Snapshot Lockstep::snapshotOf(Index entrant, const Snapshot& snapshot) const {
    const auto standings = snapshot.state<Standings>();
    const auto sessions = snapshot.other(0).memo("sessions", [&] {
        Sessions made;
        for (Index each = 0; each < entrants_.size(); ++each) {
            made.each.push_back(
                std::make_unique<Session>(entrants_[each].run, statesHeld * bytesOfState(standings.each[each].state)));
        }
        return share(std::move(made));
    });
    const Standing& standing = standings.each.at(entrant);
    Session& session = *sessions->each[entrant];
    session.adopt(standing.earlierPosition, standing.earlier, {});
    session.adopt(standing.position, standing.state, {});
    return session.at(standing.position, snapshot.context());
}

double Lockstep::costOf(Index entrant, const Snapshot& snapshot, Index yardstick) const {
    return yardsticks_.at(yardstick).measure(entrant, snapshotOf(entrant, snapshot));
}

Measures Lockstep::measure(const Snapshot& snapshot) const {
    Measures costs;
    if (!yardsticks_.empty() && endsIteration(steps_, snapshot.position())) {
        for (Index entrant = 0; entrant < entrants_.size(); ++entrant) {
            costs[measureOfEntrant(entrant)] = costOf(entrant, snapshot);
        }
    }
    return costs;
}

std::vector<View> Lockstep::viewsAt(const Snapshot& snapshot, const Settings& options) const {
    const auto standings = snapshot.state<Standings>();
    std::vector<Index> matched;
    std::vector<Parts> parts;
    for (Index entrant = 0; entrant < entrants_.size(); ++entrant) {
        const auto* learner = entrants_[entrant].run->facet<LearnsFactors>();
        if (learner != nullptr && learner->partsAreInterchangeable()) {
            matched.push_back(entrant);
            parts.push_back({standings.each[entrant].state.as<Factors>(), learner->problem().shape()});
        }
    }
    const std::vector<Order> orders = matchAll(parts);

    std::vector<View> views;
    for (Index entrant = 0; entrant < entrants_.size(); ++entrant) {
        const Settings own = entrants_[entrant].method->viewSettings(options);
        const auto number = static_cast<Index>(std::ranges::find(matched, entrant) - matched.begin());
        if (number == matched.size() || std::ranges::is_sorted(orders[number])) {
            views.push_back(snapshotOf(entrant, snapshot).view(own));
        } else {
            // The method draws the reordered factors as it would any others.
            const Standing& standing = standings.each[entrant];
            Session session(entrants_[entrant].run, statesHeld * bytesOfState(standing.state));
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
    const auto fittedBy = [&](Index entrant) {
        return entrants_[entrant].run->as<Factorisation>().fitted(snapshotOf(entrant, snapshot));
    };
    const SharedMatrix first = fittedBy(0);
    for (Index entrant = 1; entrant < entrants_.size(); ++entrant) {
        if (const SharedMatrix own = fittedBy(entrant);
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
    panel.title = yardsticks_.front().name() + " cost";
    panel.subject = fitOneMatrix(snapshot) ? "" : ownMatricesNote;
    panel.y.label = yardsticks_.front().formula();
    for (Index entrant = 0; entrant < entrants_.size(); ++entrant) {
        Curve& curve = panel.curves.emplace_back(Curve{.colour = entrant});
        const Steps& own = entrants_[entrant].run->steps();
        for (const auto& [position, measures] : snapshot.trace()) {
            const Step& step = steps_[position];
            const bool isUnderWay = own[positions_[entrant][position]].iteration == step.iteration;
            if (position <= snapshot.position() && step.stage == snapshot.step().stage && !measures.empty() &&
                isUnderWay) {
                curve.x.push_back(static_cast<double>(step.iteration));
                curve.y.push_back(std::max(leastPlotted, measures.at(measureOfEntrant(entrant))));
            }
        }
    }
    fitRangeToCurves(panel);
    return panel;
}

std::vector<std::string> Lockstep::findings(const Snapshot& snapshot) const {
    std::vector<std::string> lines{summary()};
    if (yardsticks_.empty()) {
        return lines;
    }
    lines.push_back(join(yardsticks_.front().name(), " cost (", yardsticks_.front().formula(), ")",
                         fitOneMatrix(snapshot) ? "" : ", " + ownMatricesNote, ":"));
    for (Index entrant = 0; entrant < entrants_.size(); ++entrant) {
        lines.push_back(join("  ", entrants_[entrant].name, ": ", formatSignificant(costOf(entrant, snapshot), 4),
                             " at iteration ", snapshotOf(entrant, snapshot).step().iteration));
    }
    return lines;
}

std::string Lockstep::tableOf(const Snapshot& snapshot, std::vector<std::string> headings,
                              std::vector<std::vector<std::string>> leading) const {
    // The columns keep their order whichever cost is chosen.
    std::map<std::string, Index> columns;
    for (Index yardstick = 0; yardstick < yardsticks_.size(); ++yardstick) {
        columns[yardsticks_[yardstick].key()] = yardstick;
    }
    headings.emplace_back("iteration");
    for (const auto& column : columns) {
        headings.push_back(column.first);
    }
    std::string text = csvLine(headings);
    for (Index entrant = 0; entrant < entrants_.size(); ++entrant) {
        std::vector<std::string>& fields = leading.at(entrant);
        fields.push_back(join(snapshotOf(entrant, snapshot).step().iteration));
        for (const auto& column : columns) {
            fields.push_back(formatSignificant(costOf(entrant, snapshot, column.second), 6));
        }
        text += csvLine(fields);
    }
    return text;
}

} // namespace tessera::compare
