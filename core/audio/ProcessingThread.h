#pragma once

#include <atomic>
#include <thread>

namespace tessera {

class LiveChain;

/// Processes a chain's blocks as they come, at real-time priority where the system allows that. It is not the device's
/// own thread, so that a slow block holds up no other program on the same sound server.
class ProcessingThread {
public:
    /// The chain must outlive it.
    explicit ProcessingThread(LiveChain& chain);

    /// Says that input has come. It takes no lock.
    void wake();

private:
    void serve(LiveChain& chain, const std::stop_token& stop);

    /// The system can wait on a number of this size directly.
    std::atomic<unsigned> wakings_ = 0;
    std::jthread thread_;
};

} // namespace tessera
