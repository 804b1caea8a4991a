#include "core/storage/files/OutputFile.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/platform/File.h"
#include "core/platform/Names.h"
#include "core/platform/Process.h"
#include "core/storage/files/StoredPaths.h"

namespace tessera {

namespace fs = std::filesystem;

void refuseToWrite(const fs::path& path, std::error_code cause) {
    const char* advice = "Choose another place.";
    std::string why = lowerCase(cause.message());
    if (platform::isOutOfRoom(cause)) {
        advice = "Make room, or choose another disk.";
    } else if (cause == std::errc::file_too_large) {
        advice = "Raise the limit on the size of files, or choose another disk.";
    } else if (cause == std::errc::broken_pipe) {
        advice = "The program that was reading it has stopped.";
    } else if (cause == std::errc::no_such_file_or_directory) {
        advice = "Make its folder first.";
    } else if (cause == std::errc::device_or_resource_busy) {
        why = "another program has it open";
        advice = "Close it there, or choose another name.";
    } else if (cause == std::errc::illegal_byte_sequence && platform::isWindows) {
        why = "Windows does not allow that name";
        advice = R"(Choose one without < > : " | ? or *, and not a device's such as CON.)";
    }
    throw Error(join("Cannot write ", inQuotes(path.string()), ": ", why, ". ", advice));
}

fs::path destinationOf(const fs::path& path) {
    std::error_code failure;
    fs::path resolved = resolvedForm(path, failure);
    if (failure) {
        refuseToWrite(path, failure);
    }
    return resolved;
}

bool isDeviceOrPipe(const fs::path& path) {
    const std::optional<platform::FileStatus> status = platform::statusOf(path);
    return status && status->kind == platform::FileKind::Other;
}

void writeAtomically(const fs::path& path, const std::vector<std::string_view>& pieces) {
    requireWritableFile(path);
    try {
        if (isDeviceOrPipe(path)) {
            const platform::File stream = platform::File::toWrite(path);
            for (const std::string_view piece : pieces) {
                stream.write(piece);
            }
        } else {
            platform::replaceFile(destinationOf(path), pieces, platform::Durability::Durable);
        }
    } catch (const std::system_error& failure) {
        refuseToWrite(path, failure.code());
    }
}

void requireWritableFile(const fs::path& path) {
    // Windows would take "aux.wav" for its serial port. A device's bare name, such as NUL, is meant as that device.
    if (const std::string name = path.filename().string(); path.has_extension() && name != platform::usableName(name)) {
        refuseToWrite(path, std::make_error_code(std::errc::illegal_byte_sequence));
    }
    if (isDeviceOrPipe(path)) {
        return;
    }
    const fs::path destination = destinationOf(path);
    std::error_code ignored;
    if (fs::is_directory(destination, ignored) || !destination.has_filename()) {
        refuseToWrite(path, std::make_error_code(std::errc::is_a_directory));
    }
    if (const std::error_code failure = platform::whyNotWritableFile(destination)) {
        refuseToWrite(path, failure);
    }
}

void requireWritableFolder(const fs::path& path) {
    fs::path existing = destinationOf(path);
    for (std::error_code ignored; !fs::exists(existing, ignored) && existing.has_relative_path();) {
        existing = existing.parent_path();
    }
    if (const std::error_code failure = platform::whyNotWritableFolder(existing)) {
        refuseToWrite(path, failure);
    }
}

void makeFolder(const fs::path& path) {
    if (std::error_code failure; !fs::create_directories(path, failure) && failure) {
        refuseToWrite(path, failure);
    }
}

std::string suffixOf(const fs::path& path) {
    return lowerCase(path.extension().string());
}

} // namespace tessera
