#include "app/cli/Window.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/platform/Process.h"
#include "core/storage/files/OutputFile.h"
#include "ui/Application.h"
#include "ui/MainWindow.h"

#include <QApplication>
#include <QLoggingCategory>

namespace tessera::cli {
namespace {

/// Qt keeps pointers to its arguments, and would take some of the user's for its own.
std::unique_ptr<QApplication> startQt() {
    static std::string name = "tessera";
    static std::array<char*, 2> arguments{name.data()};
    static int count = 1;
    QApplication::setOrganizationName("Tessera");
    QApplication::setApplicationName("Tessera");
    QApplication::setApplicationVersion(TESSERA_VERSION);
    QApplication::setDesktopFileName("tessera");
    if (platform::isWindows && qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        // With Windows' own engine, a PDF would have outlines in place of its text.
        qputenv("QT_QPA_PLATFORM", "windows:fontengine=freetype");
    }
    // Qt remarks on the permissions of folders that Tessera does not use.
    static const QtMessageHandler usual =
        qInstallMessageHandler([](QtMsgType type, const QMessageLogContext& context, const QString& text) {
            if (!text.startsWith("QStandardPaths:")) {
                usual(type, context, text);
            }
        });
    auto application = std::make_unique<QApplication>(count, arguments.data());
    ui::prepareApplication();
    return application;
}

/// The project that the flags describe. An input that they leave out is the method's example's.
Project projectOfFlags(const Call& call, const Catalogue& catalogue) {
    Parameter methodFlag{.key = "method", .defaultValue = catalogue.examples.front().recipe.method};
    for (const Method& method : catalogue.methods) {
        methodFlag.choices.push_back({method.key, method.label});
    }
    const Recipe& example = catalogue.exampleOf(std::get<std::string>(call.value(methodFlag))).recipe;
    return call.appliedTo({example}, catalogue);
}

} // namespace

void openWindow(const Call& call, const Catalogue& catalogue) {
    const bool isLesson = suffixOf(call.operand) == ".lesson";
    const bool fromFile = !call.operand.empty() && !isLesson;
    if (std::error_code ignored; fromFile && !std::filesystem::path(call.operand).has_extension() &&
                                 !std::filesystem::exists(call.operand, ignored)) {
        throw UsageError(join(inQuotes(call.operand), " is neither a command nor a project. See --help."));
    }
    const Project saved = fromFile ? openProject(call.operand, catalogue) : projectOfFlags(call, catalogue);
    const Project project = call.appliedTo(saved, catalogue);
    const Index threads = call.threads();
    const auto isSet = [](const char* variable) { return !qEnvironmentVariableIsEmpty(variable); };
    if (!platform::isWindows && !isSet("DISPLAY") && !isSet("WAYLAND_DISPLAY") && !isSet("QT_QPA_PLATFORM")) {
        throw Error("There is no display to open the window on. The commands in --help need none.");
    }
    const std::unique_ptr<QApplication> application = startQt();
    ui::MainWindow window(catalogue, threads);
    window.show();
    window.open(saved, fromFile ? call.operand : "");
    if (isLesson) {
        window.openPaths({call.operand});
    }
    if (project != saved) {
        window.engine().document().edit(project.recipe, "the flags");
        window.engine().document().changeView([&project](ViewState& view) { view.options = project.view.options; });
    }
    QApplication::exec();
}

OffscreenApplication::OffscreenApplication() {
    if (QApplication::instance() == nullptr) {
        // Windows always has a display, and Qt finds its fonts only through that.
        if (!platform::isWindows) {
            qputenv("QT_QPA_PLATFORM", "offscreen");
            // A desktop's theme would look for its display.
            qputenv("QT_QPA_PLATFORMTHEME", "none");
        }
        application_ = startQt();
    }
}

OffscreenApplication::~OffscreenApplication() = default;

} // namespace tessera::cli
