#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
}

namespace tessera {

/// The functions of FFmpeg's libraries that the decoder calls. Linking them would cost every start 70 ms, so they are
/// loaded for the first file that needs them.
struct LibavFunctions {
    decltype(&av_malloc) allocate;
    decltype(&av_free) release;
    decltype(&av_opt_set) setOption;
    decltype(&av_log_set_callback) setLogCallback;
    decltype(&avio_alloc_context) newInput;
    decltype(&avio_context_free) deleteInput;
    decltype(&avformat_alloc_context) newContainer;
    decltype(&avformat_open_input) openContainer;
    decltype(&avformat_close_input) closeContainer;
    decltype(&avformat_find_stream_info) findStreams;
    decltype(&av_read_frame) readPacket;
    decltype(&av_seek_frame) seekPacket;
    decltype(&av_packet_alloc) newPacket;
    decltype(&av_packet_unref) clearPacket;
    decltype(&av_packet_free) deletePacket;
    decltype(&av_frame_alloc) newFrame;
    decltype(&av_frame_free) deleteFrame;
    decltype(&avcodec_find_decoder) findCodec;
    decltype(&avcodec_alloc_context3) newCodec;
    decltype(&avcodec_parameters_to_context) configureCodec;
    decltype(&avcodec_open2) openCodec;
    decltype(&avcodec_free_context) deleteCodec;
    decltype(&avcodec_send_packet) sendPacket;
    decltype(&avcodec_receive_frame) receiveFrame;

    /// Null unless the version that Tessera was built with is installed.
    static const LibavFunctions* loaded();

    /// How often the libraries have reported damage on this thread. They print nothing.
    static int complaints();
};

} // namespace tessera
