#pragma once

#include <QStringList>

class QWidget;

namespace tessera::test {

/// A change of size travels up the layouts, one level with each round of events.
void letLayoutsSettle();

/// The texts of the labels, buttons and fields on show that have too little room.
QStringList clippedTextsIn(const QWidget& window);

} // namespace tessera::test
