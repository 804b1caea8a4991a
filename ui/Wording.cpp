#include "ui/Wording.h"

#include "ui/Strings.h"

#include <QFileInfo>
#include <QRegularExpression>

namespace tessera::ui {
namespace {

using Methods = std::vector<const Method*>;

/// Inputs, and flags that no table has, are named by their keys, which are ordinary nouns.
QString labelOfFlag(const QString& key, const Methods& methods) {
    for (const Method* method : methods) {
        for (const auto* table : {&method->parameters, &method->viewOptions}) {
            if (const auto found = std::ranges::find(*table, key.toStdString(), &Parameter::key);
                found != table->end()) {
                return toQt(found->label);
            }
        }
    }
    return key;
}

QString labelOfPreset(const QString& key, const Methods& methods) {
    for (const Method* method : methods) {
        if (const auto found = std::ranges::find(method->presets, key.toStdString(), &Preset::key);
            found != method->presets.end()) {
            return "the " + toQt(found->label) + " preset";
        }
    }
    return "preset " + key;
}

/// The place after the quotation that opens at `start`.
qsizetype endOfQuotation(const QString& message, qsizetype start, const std::vector<std::filesystem::path>& paths) {
    const qsizetype nearest = message.indexOf('"', start + 1);
    for (qsizetype end = message.lastIndexOf('"'); nearest >= 0 && end > nearest;
         end = message.lastIndexOf('"', end - 1)) {
        const QString name = message.mid(start + 1, end - start - 1);
        const auto endsInName = [&name](const std::filesystem::path& path) {
            return toQt(path.string()).endsWith(name);
        };
        if (std::ranges::any_of(paths, endsInName) || QFileInfo::exists(name)) {
            return end + 1;
        }
    }
    return nearest < 0 ? message.size() : nearest + 1;
}

} // namespace

QString inWindowWords(const QString& message, const Method& method, const Catalogue& catalogue,
                      const std::vector<std::filesystem::path>& paths) {
    static const QRegularExpression quoteOrFlag(R"("|(?<![^\s(])--(?:preset ([a-z0-9-]+)|([a-z][a-z0-9-]*)))");
    Methods methods{&method};
    for (const Method& other : catalogue.methods) {
        methods.push_back(&other);
    }
    QString words;
    qsizetype done = 0;
    for (auto match = quoteOrFlag.match(message); match.hasMatch(); match = quoteOrFlag.match(message, done)) {
        words += message.mid(done, match.capturedStart() - done);
        if (match.captured() == "\"") {
            done = endOfQuotation(message, match.capturedStart(), paths);
            words += message.mid(match.capturedStart(), done - match.capturedStart());
            continue;
        }
        QString name = match.captured(1).isEmpty() ? labelOfFlag(match.captured(2), methods)
                                                   : labelOfPreset(match.captured(1), methods);
        if (!name.isEmpty() && (words.isEmpty() || words.endsWith(". "))) {
            name[0] = name[0].toUpper();
        }
        words += name;
        done = match.capturedEnd();
    }
    return words + message.mid(done);
}

} // namespace tessera::ui
