#pragma once

#include <QString>

// What TeX's commands without arguments stand for. Names come without their backslash.
namespace tessera::ui {

/// The letter or sign, or a null character.
QChar texSymbolNamed(const QString& name);

/// Whether it is a word that is set upright, such as log.
bool isTexFunction(const QString& name);

/// Whether it has space on both sides.
bool isRelation(QChar sign);
/// The same, but only between two terms.
bool isBinaryOperator(QChar sign);

} // namespace tessera::ui
