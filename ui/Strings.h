#pragma once

#include <QString>
#include <filesystem>

// Between the core's UTF-8 and Qt's strings.

namespace tessera::ui {

inline QString toQt(const std::string& text) {
    return QString::fromStdString(text);
}

inline std::filesystem::path toPath(const QString& text) {
    return text.toStdString();
}

/// Users' text for a tooltip, which would otherwise guess that it is HTML. It also wraps long lines.
inline QString asTooltip(const QString& text) {
    return "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

/// Users' text for a button or a menu, where & would mark a shortcut.
inline QString asButtonText(QString text) {
    return text.replace('&', "&&").replace('\t', ' ');
}

} // namespace tessera::ui
