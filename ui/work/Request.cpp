#include "ui/work/Request.h"

#include "core/base/Sound.h"

namespace tessera::ui {

Session Response::session(double historyBudgetBytes) const {
    Session made(prepared->run, historyBudgetBytes);
    made.adopt(position, state, trace);
    return made;
}

Playable::Playable(Track ofTrack, SharedSound rendered)
    : track(std::move(ofTrack)), sound(std::move(rendered)), seconds(sound ? sound->seconds() : 0),
      rms(sound ? rootMeanSquare(sound->samples) : 0), peak(sound ? peakOf(sound->samples) : 0) {}

} // namespace tessera::ui
