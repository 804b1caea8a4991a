#include "core/audio/ProcessingThread.h"

#include "core/audio/LiveChain.h"
#include "core/platform/Processor.h"
#include "core/platform/RealTime.h"

#include <chrono>

namespace tessera {

ProcessingThread::ProcessingThread(LiveChain& chain)
    : thread_([this, &chain](const std::stop_token& stop) { serve(chain, stop); }) {}

void ProcessingThread::wake() {
    ++wakings_;
    wakings_.notify_one();
}

void ProcessingThread::serve(LiveChain& chain, const std::stop_token& stop) {
    using Clock = std::chrono::steady_clock;
    const platform::RealTimePriority priority(platform::RealTimePriority::Rank::Processing);
    const platform::FlushDenormals flush;
    const std::stop_callback wakeToStop(stop, [this] { wake(); });
    for (unsigned seen = wakings_; !stop.stop_requested(); seen = wakings_) {
        if (const Clock::time_point start = Clock::now(); chain.processBlock()) {
            chain.noteBlockTime(std::chrono::duration<double>(Clock::now() - start).count());
        } else {
            wakings_.wait(seen);
        }
    }
}

} // namespace tessera
