#include "core/io/ScoreFile.h"

/// Any bytes are refused with an Error, or are a score. One that came from text survives being written.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    using namespace tessera;
    const std::string_view text(bytes, size);
    Score score;
    try {
        score = parseScore(text);
    } catch (const Error&) {
        return 0;
    }
    if (!text.starts_with("MThd") && parseScore(scoreToText(score)) != score) {
        std::abort();
    }
    return 0;
}
