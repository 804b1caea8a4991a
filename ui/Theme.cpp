#include "ui/Theme.h"

#include <QSvgRenderer>
#include <QtWidgets>

namespace tessera::ui {
namespace {

class DrawnIcon : public QIconEngine {
public:
    explicit DrawnIcon(QString name) : name_(std::move(name)) {}

    [[nodiscard]] QIconEngine* clone() const override { return new DrawnIcon(name_); }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        static QSvgRenderer sheet(QStringLiteral(":/resources/icons.svg"));
        QPixmap result(size);
        result.fill(Qt::transparent);
        QPainter painter(&result);
        // Every icon is drawn on the sheet's one square.
        painter.setWindow(sheet.viewBox());
        sheet.render(&painter, name_, sheet.boundsOnElement(name_));
        painter.setCompositionMode(QPainter::CompositionMode_SourceIn);
        painter.fillRect(sheet.viewBox(),
                         QApplication::palette().color(mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active,
                                                       QPalette::ButtonText));
        return result;
    }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatioF(), mode, state));
    }

private:
    QString name_;
};

/// Fusion, with our icons, and with boxes that can be seen on a dark ground.
class ThemeStyle : public QProxyStyle {
public:
    ThemeStyle() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element == PE_IndicatorCheckBox) {
            qDrawPlainRect(painter, option->rect, option->palette.color(QPalette::Disabled, QPalette::Text));
        }
    }

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* data) const override {
        return hint == SH_EtchDisabledText || hint == SH_DockWidget_ButtonsHaveFrame ||
                       hint == SH_DialogButtonBox_ButtonsHaveIcons
                   ? 0
                   : QProxyStyle::styleHint(hint, option, widget, data);
    }

    QIcon standardIcon(StandardPixmap which, const QStyleOption* option, const QWidget* widget) const override {
        return which == SP_TitleBarCloseButton ? icon("close") : QProxyStyle::standardIcon(which, option, widget);
    }
};

QPalette paletteFor(const PlotStyle& style) {
    const auto pick = [&style](QRgb dark, QRgb light) { return QColor(style.dark ? dark : light); };
    QPalette palette(pick(0x31333b, 0xfbfbfa), pick(0x222329, 0xf1f0ed));
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, style.ink());
        palette.setColor(QPalette::Disabled, role, pick(0x6d7078, 0xa0a0a0));
    }
    palette.setColor(QPalette::Base, style.paper());
    palette.setColor(QPalette::AlternateBase, pick(0x4a3a16, 0xfde9b8));
    palette.setColor(QPalette::ToolTipBase, palette.color(QPalette::Button));
    palette.setColor(QPalette::PlaceholderText, style.faintInk());
    palette.setColor(QPalette::Mid, pick(0x454852, 0xcfcdc8));
    palette.setColor(QPalette::Highlight, pick(0xf2b134, 0xe8a317));
    palette.setColor(QPalette::HighlightedText, QColor(0x1c1c1c));
    palette.setColor(QPalette::Link, style.colour(0));
    return palette;
}

constexpr const char* styleSheet = R"(
    QToolButton { border: 1px solid transparent; border-radius: 4px; padding: 3px; }
    QToolButton[segment="true"] { border-color: palette(mid); padding: 2px 5px; }
    QToolButton[floating="true"] { background: palette(button); border-color: palette(mid); padding: 0; }
    QToolButton::menu-indicator { image: none; }
    QToolButton:hover { background: palette(button); border-color: palette(mid); }
    QToolButton:checked { background: palette(alternate-base); border-color: palette(highlight); }
    QToolButton:focus { border-color: palette(text); }
    QSlider::groove:horizontal { height: 4px; border-radius: 2px; background: palette(mid); }
    QSlider::sub-page:horizontal { border-radius: 2px; background: palette(highlight); }
    QSlider::handle:horizontal { width: 14px; margin: -5px 0; border-radius: 7px; background: palette(text); }
    QSlider::handle:horizontal:focus { background: palette(highlight); }
    QMenu { background: palette(button); border: 1px solid palette(mid); padding: 3px; }
    QMenu::item { padding: 3px 14px 3px 8px; border-radius: 3px; }
    QMenu::item:selected { background: palette(highlight); color: palette(highlighted-text); }
    QMenu::separator { height: 1px; margin: 3px 6px; background: palette(mid); }
    QStatusBar::item { border: none; }
    QMainWindow::separator { background: palette(mid); width: 1px; height: 1px; }
    #Welcome { background: palette(button); }
    #Message { background: palette(alternate-base); }
)";

} // namespace

PlotStyle applyTheme(const Preferences& preferences) {
    const PlotStyle style{
        .dark = preferences.dark, .map = preferences.colourMap, .fontPixels = preferences.largeType ? 15 : 11};
    QFont font = style.font();
    font.setPixelSize(style.fontPixels + 2);
    // A style sheet keeps the palette and the font that it was set with.
    qApp->setStyleSheet({});
    QApplication::setStyle(new ThemeStyle);
    QApplication::setPalette(paletteFor(style));
    QToolTip::setPalette(QApplication::palette());
    QApplication::setFont(font);
    qApp->setStyleSheet(styleSheet);
    // Setting one brings back the desktop's own fonts for menus and lists.
    QApplication::setFont(font);
    return style;
}

PlotStyle plotStyleOf(const QWidget& widget) {
    return {.dark = widget.palette().window().color().lightness() < 128,
            .fontPixels = widget.fontInfo().pixelSize() - 2};
}

QIcon icon(const QString& name) {
    return QIcon(new DrawnIcon(name));
}

} // namespace tessera::ui
