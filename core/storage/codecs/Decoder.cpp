#include "core/storage/codecs/Decoder.h"

#include <cstdio>

namespace tessera {

Index FileCursor::read(void* into, Index count) noexcept {
    constexpr Index bufferBytes = 1U << 14U;
    Index done = 0;
    try {
        while (done < count) {
            if (offset_ < bufferOffset_ || offset_ >= bufferOffset_ + buffer_.size()) {
                buffer_ = file_->read(offset_, bufferBytes);
                bufferOffset_ = offset_;
            }
            const Index copied = buffer_.copy(static_cast<char*>(into) + done, count - done, offset_ - bufferOffset_);
            if (copied == 0) {
                break;
            }
            done += copied;
            offset_ += copied;
        }
    } catch (...) {
        failure_ = std::current_exception();
    }
    return done;
}

std::int64_t FileCursor::seek(std::int64_t distance, int origin) noexcept {
    const Index currentOrEnd = origin == SEEK_CUR ? offset_ : file_->bytes();
    const auto offset =
        static_cast<std::int64_t>(static_cast<Index>(distance) + (origin == SEEK_SET ? 0 : currentOrEnd));
    if (offset < 0) {
        return -1;
    }
    offset_ = static_cast<Index>(offset);
    return offset;
}

void FileCursor::rethrowFailure() const {
    if (failure_) {
        std::rethrow_exception(failure_);
    }
}

} // namespace tessera
