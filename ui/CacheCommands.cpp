#include "ui/CacheCommands.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/library/DiskCache.h"
#include "ui/Strings.h"
#include "ui/controls/Commands.h"
#include "ui/controls/MessageBar.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

std::string sizeOfCache(const DiskCache& cache) {
    return formatBytes(static_cast<double>(cache.usage().bytes));
}

void askForCacheLimit(QWidget* window) {
    DiskCache cache;
    const std::string question =
        join("Tessera keeps what it has found in your sounds, so that they open at once the next "
             "time.\nThat takes ",
             sizeOfCache(cache), " now. The most that it may take, in MB:");
    bool accepted = false;
    const int megabytes =
        QInputDialog::getInt(window, "Cache Limit", toQt(question), static_cast<int>(cache.limitMegabytes()), 0,
                             static_cast<int>(DiskCache::largestLimitMegabytes), 500, &accepted);
    if (accepted) {
        cache.setLimit(static_cast<Index>(megabytes));
    }
}

void clearCache(MessageBar& messages) {
    DiskCache cache;
    const std::string size = sizeOfCache(cache);
    cache.clear();
    messages.say(toQt(join("The cache is cleared, which has freed ", size, ".")));
}

} // namespace

void addCacheCommands(QMenu& menu, MessageBar& messages) {
    const auto add = [&](const QString& text, const std::function<void()>& perform) {
        addCommand(menu, {text}, [&messages, perform] {
            try {
                perform();
            } catch (const Error& failure) {
                messages.say(toQt(describe(failure)));
            }
        });
    };
    menu.addSeparator();
    add("Cache Limit…", [&messages] { askForCacheLimit(messages.window()); });
    add("Clear Cache", [&messages] { clearCache(messages); });
}

} // namespace tessera::ui
