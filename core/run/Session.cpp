#include "core/run/Session.h"

#include "core/base/Sound.h"

namespace tessera {

Session::Session(SharedRun run, double historyBudgetBytes)
    : run_(std::move(run)), history_(run_->steps(), historyBudgetBytes) {}

Snapshot Session::at(Index position, Context& context) {
    return {*this, position, context};
}

std::vector<Index> Session::unmeasuredUpTo(Index position) const {
    std::vector<Index> missing;
    for (Index earlier = 0; earlier <= position; ++earlier) {
        if (!trace_.contains(earlier) && run_->steps()[earlier].stage == run_->steps()[position].stage) {
            missing.push_back(earlier);
        }
    }
    return missing;
}

void Session::adopt(Index position, State state, Trace trace) {
    history_.remember(position, std::move(state));
    trace_.merge(trace);
}

Snapshot::Snapshot(Session& session, Index position, Context& context)
    : session_(&session), position_(position), context_(&context) {}

State Snapshot::state() const {
    return session_->history_.seek(position_, context());
}

SharedMatrix Snapshot::model() const {
    return memo("model", [&] { return share(run().as<Factorisation>().model(*this)); });
}

const Measures& Snapshot::measures() const {
    Trace& trace = session_->trace_;
    if (!trace.contains(position_)) {
        trace.emplace(position_, run().measure(*this));
    }
    return trace.at(position_);
}

void Snapshot::measureUpToHere() const {
    for (const Index missing : session_->unmeasuredUpTo(position_)) {
        other(missing).measures();
    }
}

SharedSound Snapshot::sound(const Track& track) const {
    const auto render = [&] { return share(run().as<Audible>().render(*this, track.id)); };
    return track.isResult || track.followsPosition ? memo("sound " + track.id, render)
                                                   : session_->cache_.get(Session::Key{"sound " + track.id}, render);
}

void Snapshot::adoptSound(const Track& track, const SharedSound& sound) const {
    const Session::Key key{"sound " + track.id,
                           track.isResult || track.followsPosition ? std::optional(position_) : std::nullopt};
    session_->memos_[key.name] = session_->cache_.get(key, [&sound] { return sound; });
}

SharedSound Snapshot::mix(const Recipe& recipe) const {
    const auto* whole = run().facet<MadeOfParts>();
    const std::vector<Part> parts = whole == nullptr ? std::vector<Part>() : whole->parts();
    std::vector<Index> heard;
    for (Index part = 0; part < parts.size(); ++part) {
        if (!recipe.mutes(parts[part].id)) {
            heard.push_back(part);
        }
    }
    return heard.size() == parts.size() ? result() : share(whole->renderParts(*this, heard));
}

View Snapshot::view(const Settings& options) const {
    measures();
    return run().view(*this, options);
}

} // namespace tessera
