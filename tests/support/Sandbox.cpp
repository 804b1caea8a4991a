#include "tests/support/Sandbox.h"

#include <QCoreApplication>
#include <fstream>

namespace tessera::test {

Sandbox::Sandbox() {
    for (const char* variable :
         {"HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR", "APPDATA", "LOCALAPPDATA"}) {
        qputenv(variable, home_.path().string().c_str());
    }
    // The smallest screen that the window must fit, and fills when presenting.
    const std::filesystem::path screen =
        writeText(home_ / "screen.json", R"({"screens": [{"name": "Small", "x": 0, "y": 0,
        "width": 1366, "height": 768, "logicalDpi": 96, "logicalBaseDpi": 96, "dpr": 1}]})");
    // A colon would end the option, so a drive's letter is left out.
    qputenv("QT_QPA_PLATFORM", ("offscreen:configfile=/" + screen.relative_path().generic_string()).c_str());
    qputenv("ALSA_CONFIG_PATH", writeText(home_ / "alsa.conf", "pcm.absent { type hw card 31 }\n").string().c_str());
    qputenv("JACK_DEFAULT_SERVER", home_.path().filename().string().c_str());
    qputenv("RC_PARAMS", qEnvironmentVariable("RC_PARAMS", "seed=1 max_success=60").toUtf8());
    QCoreApplication::setOrganizationName("Tessera");
    QCoreApplication::setApplicationName("Tessera");
}

std::string contentOf(const std::filesystem::path& path) {
    std::ifstream stream(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(stream), {}};
}

std::filesystem::path writeText(const std::filesystem::path& path, const std::string& content) {
    create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << content;
    return path;
}

} // namespace tessera::test
