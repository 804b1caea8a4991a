#include "ui/arrange/Labels.h"

#include "core/base/Text.h"
#include "ui/Strings.h"
#include "ui/plot/Ticks.h"

#include <cmath>

namespace tessera::ui {

QString clockText(double seconds, int decimals) {
    const double scale = std::pow(10, decimals);
    const double rounded = std::round(std::max(seconds, 0.0) * scale) / scale;
    const double minutes = std::floor(rounded / 60);
    return QString("%1:%2").arg(minutes).arg(rounded - 60 * minutes, decimals == 0 ? 2 : decimals + 3, 'f', decimals,
                                             QChar('0'));
}

QString signedText(double number) {
    return (number > 0 ? "+" : "") + withMinus(formatSignificant(number));
}

QString originText(const Grain& grain) {
    QString from = "from " + toQt(formatFixed(std::max(sourceSecondsOf(grain).low, 0.0), 1)) + " s";
    if (grain.semitones == 0) {
        return from;
    }
    return from + ", " + signedText(grain.semitones) + (std::abs(grain.semitones) == 1 ? " semitone" : " semitones");
}

QString nameOfSound(const KeptGrains& kept, Index sound) {
    return toQt(onOneLine(kept.sounds.at(sound).name()));
}

} // namespace tessera::ui
