#pragma once

#include "core/base/Context.h"

#include <QString>

class QWidget;

namespace tessera::ui {

/// Does `work` on another thread. Unless it is quick, a dialog shows its progress and the time that is left.
/// Returns false when the user has cancelled it, and throws whatever else it throws.
bool workBehindDialog(QWidget* window, const QString& title, const std::function<void(Context&)>& work);

} // namespace tessera::ui
