#include "core/run/Session.h"

namespace tessera {

Session::Session(SharedRun run, double historyBudgetBytes)
    : run_(std::move(run)), history_(run_->steps(), historyBudgetBytes) {}

Moment Session::at(Index position, Context& context) {
    return {*this, position, context};
}

std::vector<Index> Session::unmeasuredUpTo(Index position) const {
    std::vector<Index> missing;
    for (Index earlier = 0; earlier <= position; ++earlier) {
        if (!trace_.contains(earlier)) {
            missing.push_back(earlier);
        }
    }
    return missing;
}

void Session::adopt(Index position, Factors state, Trace trace) {
    history_.remember(position, std::move(state));
    trace_.merge(trace);
}

Moment::Moment(Session& session, Index position, Context& context)
    : session_(&session), position_(position), context_(&context) {}

Factors Moment::state() const {
    return session_->history_.seek(position_, context());
}

SharedMatrix Moment::model() const {
    session_->latestModel_ = session_->cache_.get(join("model ", position_), [&] { return share(run().model(*this)); });
    return session_->latestModel_;
}

const Measures& Moment::measures() const {
    Trace& trace = session_->trace_;
    if (!trace.contains(position_)) {
        trace.emplace(position_, run().measure(*this));
    }
    return trace.at(position_);
}

void Moment::measureUpToHere() const {
    for (const Index missing : session_->unmeasuredUpTo(position_)) {
        other(missing).measures();
    }
}

SharedSound Moment::sound(const Track& track) const {
    return session_->cache_.get(join("sound ", track.id, " ", track.isResult ? position_ : 0),
                                [&] { return share(run().render(*this, track.id)); });
}

View Moment::view(const Settings& options) const {
    measures();
    return run().view(*this, options);
}

} // namespace tessera
