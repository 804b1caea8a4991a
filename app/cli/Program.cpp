#include "app/cli/Program.h"

#include "app/cli/Arguments.h"
#include "app/cli/CacheCommand.h"
#include "app/cli/Listings.h"
#include "app/cli/Live.h"
#include "app/cli/Render.h"
#include "app/cli/Terminal.h"
#include "app/cli/Window.h"
#include "core/base/Error.h"

#include "app/cli/HandoutCommand.h"
#include <ostream>

namespace tessera::cli {
namespace {

/// Returns the exit status.
int runCommand(const Call& call, const Catalogue& catalogue, std::ostream& out, std::ostream& errors) {
    if (call.command.empty()) {
        openWindow(call, catalogue);
        return 0;
    }
    Terminal terminal(errors, call.has("quiet"), call.threads());
    if (call.command == "info") {
        printInfo(call.operand, call.has("json"), out, terminal);
    } else if (call.command == "devices") {
        printDevices(call.has("json"), out);
    } else if (call.command == "cache") {
        runCacheCommand(call, out);
    } else if (call.command == "handout") {
        writeHandout(call, catalogue, terminal);
    } else if (call.command == "demo") {
        writeDemo(call.operand, catalogue, out);
    } else if (call.has("live")) {
        runLive(call, catalogue, terminal);
    } else {
        return render(call, catalogue, out, terminal);
    }
    return 0;
}

} // namespace

int runProgram(const std::vector<std::string>& arguments, const Catalogue& catalogue, std::ostream& out,
               std::ostream& errors) {
    platform::usePlainStreams();
    platform::surviveFailedWrites();
    try {
        const std::optional<Call> call = parseArguments(arguments, catalogue, out);
        const int status = call ? runCommand(*call, catalogue, out, errors) : 0;
        if (!out.flush() && !platform::outputHasNoReader()) {
            throw Error("Cannot write to standard output. Check where it leads.");
        }
        return status;
    } catch (const std::exception& failure) {
        errors << "tessera: " << describe(failure) << '\n';
        platform::showIfErrorsGoNowhere(describe(failure));
        return dynamic_cast<const UsageError*>(&failure) != nullptr ? 2 : 1;
    }
}

} // namespace tessera::cli
