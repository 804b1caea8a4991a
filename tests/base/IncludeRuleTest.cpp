#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include <QRegularExpression>
#include <QSet>

namespace tessera::test {
namespace {

/// Each source file's text, by its path from the project's root.
std::map<QString, QString> sourcesUnder(const std::vector<std::string>& folders) {
    const std::filesystem::path root = TESSERA_SOURCE_DIR;
    std::map<QString, QString> sources;
    for (const std::string& folder : folders) {
        for (const auto& entry : std::filesystem::recursive_directory_iterator(root / folder)) {
            if (entry.path().extension() == ".h" || entry.path().extension() == ".cpp") {
                sources[entry.path().lexically_relative(root).generic_string().c_str()] =
                    QString::fromStdString(contentOf(entry.path()));
            }
        }
    }
    return sources;
}

} // namespace

TEST(Architecture, IncludesPointOneWay) {
    // Who may include a header that begins like this.
    const std::vector<std::pair<QString, QString>> rules{
        {"core/platform/",
         "core/(platform|base|library|storage|audio)/|ui/work/|ui/(Application|FileDialogs).cpp|app/"},
        {"core/base/", "(?!core/platform/)"},
        {"core/kernels/", "core/(kernels|dsp|nmf|view|arrangement|methods)/"},
        {"core/dsp/", "core/(dsp|arrangement|piece|methods|audio|demo)/|core/storage/export/"},
        {"core/nmf/", "core/(nmf|view|run|methods|compare)/"},
        {"core/recipe/", "core/(recipe|arrangement|run|piece|methods|storage|compare|audio|demo)/|ui/|app/"},
        {"core/view/", "core/(view|run|storage|methods|compare)/|ui/|app/"},
        {"core/run/", "core/(run|piece|methods|storage|compare|audio)/|ui/|app/"},
        {"core/library/", "core/(library|arrangement|run|methods|storage)/|ui/|app/"},
        {"core/arrangement/", "core/(arrangement|run|piece|methods|storage)/|ui/|app/"},
        {"core/piece/", "core/(piece|storage|compare)/|ui/|app/"},
        {"core/demo/", "core/(demo|methods)/"},
        {"core/methods/", "core/methods/|app/main"},
        {"core/storage/", "core/(storage|compare|audio)/|ui/|app/"},
        {"core/storage/codecs/", "core/storage/(codecs|library|export)/|core/audio/|ui/|app/"},
        {"core/storage/formats/", "(?!core/storage/(files|codecs)/)"},
        {"core/storage/library/", "(?!core/storage/(files|codecs|formats)/)"},
        {"core/storage/(project|lessons)/", "(?!core/storage/(files|codecs|formats|library)/)"},
        {"core/storage/export/", "core/storage/export/|ui/|app/"},
        {"core/compare/", "core/compare/|ui/|app/"},
        {"core/audio/", "core/audio/|ui/|app/"},
        {"ui/|Q[A-Zt]", "ui/|app/"},
        {"app/|CLI/", "app/"},
        {"qcustomplot", "ui/plot/"},
        {"hwy/", "core/kernels/"},
        {"Eigen/", "core/nmf/Svd.cpp"},
        {"fftw3", "core/dsp/Fft.cpp"},
        {"portaudio", "core/audio/Device.cpp"},
        {"rtmidi/", "core/audio/MidiInput.cpp"},
        {"libav", "core/storage/codecs/LibavFunctions.h"},
        {"minizip/", "core/storage/files/Zip(Reader|Writer).cpp"},
        {"md4c", "core/storage/lessons/Markdown.cpp"},
        {"pugixml", "core/storage/export/daw/Xml.h"},
        {"png.h|turbojpeg", "core/storage/formats/matrices/ImageFile.cpp"},
        {"mpg123", "core/storage/codecs/Mp3.cpp"},
        {"sndfile", "core/storage/codecs/Sndfile.cpp"}};
    const auto begins = [](const QString& text, const QString& pattern) {
        return text.contains(QRegularExpression("^(" + pattern + ")"));
    };
    int includes = 0;
    for (const auto& [file, text] : sourcesUnder({"app", "core", "ui"})) {
        for (const auto& match : QRegularExpression("#include [\"<](.*)[\">]").globalMatch(text)) {
            for (const auto& [header, users] : rules) {
                EXPECT_TRUE(!begins(match.captured(1), header) || begins(file, users))
                    << file.toStdString() << " includes " << match.captured(1).toStdString();
            }
            ++includes;
        }
    }
    EXPECT_GT(includes, 300);
}

TEST(Architecture, OnlyThePlatformsSourcesCallTheSystem) {
    // The C++ library's headers have no suffix. So a header with one is the system's, unless it is named here.
    const QRegularExpression systemHeader(
        R"(#include <(?!hwy/|rubberband/|libav|fftw3|soxr|png|turbojpeg|gif_lib|md4c|minizip/|mpg123|sndfile|portaudio|rtmidi/|qcustomplot)(.*\.h|csignal)>)");
    // These come with the C++ library's headers too.
    const QRegularExpression systemCall(R"("/(proc|sys)/|\b(getenv|setenv|isatty|getpid|sigaction|aligned_alloc)\()");
    int platformFiles = 0;
    for (const auto& [file, text] : sourcesUnder({"app", "core", "ui"})) {
        const QString found = systemHeader.match(text).captured() + systemCall.match(text).captured();
        if (file.startsWith("core/platform/") && (file.endsWith(".cpp") || file.endsWith("/windows/Win32.h"))) {
            platformFiles += found.isEmpty() ? 0 : 1;
        } else {
            EXPECT_EQ(found.toStdString(), "") << file.toStdString();
        }
    }
    EXPECT_GE(platformFiles, 5);
}

TEST(Architecture, FrontEndsNameNoMethod) {
    for (const auto& [file, text] : sourcesUnder({"app", "ui"})) {
        for (const Method& method : catalogue().methods) {
            EXPECT_FALSE(text.contains('"' + QString::fromStdString(method.key) + '"'))
                << file.toStdString() << " names " << method.key;
        }
    }
}

} // namespace tessera::test
