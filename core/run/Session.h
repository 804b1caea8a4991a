#pragma once

#include "core/base/Text.h"
#include "core/run/Cache.h"
#include "core/run/History.h"
#include "core/run/Run.h"

namespace tessera {

/// The measures of the positions that have been measured so far.
using Trace = std::map<Index, Measures>;

/// A run, and what has been computed of it. For one thread.
class Session {
public:
    Session(SharedRun run, double historyBudgetBytes);

    [[nodiscard]] const SharedRun& run() const { return run_; }
    [[nodiscard]] const Trace& trace() const { return trace_; }

    [[nodiscard]] Snapshot at(Index position, Context& context);

    [[nodiscard]] Index nearestKnown(Index position) const { return history_.nearestKnown(position); }

    /// The positions of its stage, up to `position`, that have not been measured.
    [[nodiscard]] std::vector<Index> unmeasuredUpTo(Index position) const;

    /// Starts from what another session has computed of the same run.
    void adopt(Index position, State state, Trace trace);

private:
    friend class Snapshot;

    struct Key {
        std::string name;
        /// Empty for what is the same at every position.
        std::optional<Index> position;

        auto operator<=>(const Key&) const = default;
    };

    SharedRun run_;
    History history_;
    Trace trace_;
    Cache cache_;

    /// The latest of each name.
    std::map<std::string, std::shared_ptr<const void>> memos_;
};

/// One position of a session. Whatever is asked of it is computed on demand, and shared while someone holds it.
class Snapshot {
public:
    Snapshot(Session& session, Index position, Context& context);

    [[nodiscard]] Index position() const { return position_; }
    [[nodiscard]] const Run& run() const { return *session_->run_; }
    [[nodiscard]] const Step& step() const { return run().steps().at(position_); }
    [[nodiscard]] Context& context() const { return *context_; }
    [[nodiscard]] const Trace& trace() const { return session_->trace_; }
    [[nodiscard]] Snapshot other(Index position) const { return {*session_, position, *context_}; }

    [[nodiscard]] State state() const;
    /// For the run's own method, which knows the type of its states.
    template <typename Value>
    [[nodiscard]] Value state() const {
        return state().as<Value>();
    }
    [[nodiscard]] SharedMatrix model() const;
    const Measures& measures() const; // NOLINT(modernize-use-nodiscard): it also adds them to the trace
    /// Completes the trace from the start, for the curves.
    void measureUpToHere() const;
    [[nodiscard]] SharedSound sound(const Track& track) const;
    /// Saves rendering a track whose sound the caller has already.
    void adoptSound(const Track& track, const SharedSound& sound) const;
    [[nodiscard]] SharedSound result() const { return sound(run().as<Audible>().resultTrack()); }
    /// The result without the parts that `recipe` mutes. It is what the user hears and exports.
    [[nodiscard]] SharedSound mix(const Recipe& recipe) const;

    /// The run's view, with this position's measures on its curves.
    [[nodiscard]] View view(const Settings& options) const;

    /// `make` gives a SharedMatrix, and is called unless this position's raster of that name is still about.
    template <typename Make>
    [[nodiscard]] std::shared_ptr<const Raster> raster(const std::string& name, const Make& make) const {
        return session_->cache_.get(Session::Key{name, position_}, [&] { return share(Raster(make(), context())); });
    }

    /// Like raster, for any shared value, and kept until the same name is asked for at another position.
    template <typename Make>
    [[nodiscard]] auto memo(const std::string& name, const Make& make) const {
        auto value = session_->cache_.get(Session::Key{name, position_}, make);
        session_->memos_[name] = value;
        return value;
    }

private:
    Session* session_;
    Index position_;
    Context* context_;
};

} // namespace tessera
