#include "core/storage/codecs/LibavFunctions.h"

#include "core/platform/SharedLibraries.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace tessera {
namespace {

thread_local int complaintsOfThread = 0;

void noteComplaint(void* /*source*/, int level, const char* format, va_list /*arguments*/) {
    // The bits above the lowest eight are a colour.
    if ((level & 0xff) == AV_LOG_ERROR || std::string_view(format).starts_with("filesize and duration do not match")) {
        ++complaintsOfThread;
    }
}

std::optional<LibavFunctions> loadLibav() {
    const std::array libraries{platform::loadLibrary("avformat", LIBAVFORMAT_VERSION_MAJOR),
                               platform::loadLibrary("avcodec", LIBAVCODEC_VERSION_MAJOR),
                               platform::loadLibrary("avutil", LIBAVUTIL_VERSION_MAJOR)};
    if (std::ranges::count(libraries, nullptr) > 0) {
        return std::nullopt;
    }
    bool complete = true;
    const auto find = [&]<typename Function>(Function& function, const char* name) {
        for (void* library : libraries) {
            function = function ? function : reinterpret_cast<Function>(platform::findFunction(library, name));
        }
        complete = complete && function != nullptr;
    };
    LibavFunctions functions{};
    find(functions.allocate, "av_malloc");
    find(functions.release, "av_free");
    find(functions.setOption, "av_opt_set");
    find(functions.setLogCallback, "av_log_set_callback");
    find(functions.newInput, "avio_alloc_context");
    find(functions.deleteInput, "avio_context_free");
    find(functions.newContainer, "avformat_alloc_context");
    find(functions.openContainer, "avformat_open_input");
    find(functions.closeContainer, "avformat_close_input");
    find(functions.findStreams, "avformat_find_stream_info");
    find(functions.readPacket, "av_read_frame");
    find(functions.seekPacket, "av_seek_frame");
    find(functions.newPacket, "av_packet_alloc");
    find(functions.clearPacket, "av_packet_unref");
    find(functions.deletePacket, "av_packet_free");
    find(functions.newFrame, "av_frame_alloc");
    find(functions.deleteFrame, "av_frame_free");
    find(functions.findCodec, "avcodec_find_decoder");
    find(functions.newCodec, "avcodec_alloc_context3");
    find(functions.configureCodec, "avcodec_parameters_to_context");
    find(functions.openCodec, "avcodec_open2");
    find(functions.deleteCodec, "avcodec_free_context");
    find(functions.sendPacket, "avcodec_send_packet");
    find(functions.receiveFrame, "avcodec_receive_frame");
    if (!complete) {
        return std::nullopt;
    }
    functions.setLogCallback(noteComplaint);
    return functions;
}

} // namespace

const LibavFunctions* LibavFunctions::loaded() {
    static const std::optional<LibavFunctions> functions = loadLibav();
    return functions ? &*functions : nullptr;
}

int LibavFunctions::complaints() {
    return complaintsOfThread;
}

} // namespace tessera
