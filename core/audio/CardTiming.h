#pragma once

namespace tessera {

/// What a device knows about the samples that it brings or asks for.
struct CardTiming {
    /// On a steady clock that all devices share.
    double nowSeconds = 0;
    /// The time within the device: since the last of the samples came in, or until the first of them goes out.
    double deviceSeconds = 0;
    /// Whether sound was lost just before them.
    bool interrupted = false;
};

} // namespace tessera
