#include "ui/lessons/MarkdownLabel.h"

#include "core/base/Text.h"
#include "core/io/lessons/Markdown.h"
#include "ui/Strings.h"
#include "ui/controls/Equation.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// The image travels within the HTML, so Qt has nothing to look for.
std::string imageElementOf(const QImage& image) {
    QBuffer file;
    image.save(&file, "PNG", 90);
    const QSize size = image.deviceIndependentSize().toSize();
    return join("<img style='vertical-align: middle' width=", size.width(), " height=", size.height(),
                " src='data:image/png;base64,", file.data().toBase64().toStdString(), "'>");
}

std::string onItsOwnLine(const std::string& html) {
    return join("<p align=center>", html, "</p><p>");
}

} // namespace

QImage decodePicture(const std::string& bytes, QSize bounds) {
    constexpr qint64 mostPixels = 25'000'000;
    const QByteArray format = QByteArray::fromStdString(mediaTypeOfPicture(bytes)).replace("image/", "");
    QBuffer file;
    file.setData(QByteArray::fromStdString(bytes));
    QImageReader reader(&file, format);
    reader.setAutoDetectImageFormat(false);
    reader.setAutoTransform(true);
    const QSize size = format.isEmpty() ? QSize() : reader.size();
    if (size.isEmpty() || qint64{size.width()} * size.height() > mostPixels) {
        return {};
    }
    const QImage image = reader.read();
    return image.isNull() ? image
                          : image.scaled(bounds.boundedTo(image.size()), Qt::KeepAspectRatio, Qt::SmoothTransformation);
}

MarkdownLabel::MarkdownLabel(std::string markdown, const Lesson::Pictures& pictures) : pictures_(pictures) {
    setTextFormat(Qt::RichText);
    setTextInteractionFlags(Qt::NoTextInteraction);
    setAlignment(Qt::AlignLeft | Qt::AlignTop);
    wrappingLabel(this);
    setMarkdown(std::move(markdown));
}

void MarkdownLabel::setMarkdown(std::string markdown) {
    markdown_ = std::move(markdown);
    setAccessibleDescription(toQt(markdown_));
    typeset();
}

void MarkdownLabel::setRoom(int pixels) {
    if (std::exchange(roomPixels_, std::max(pixels, 1)) != roomPixels_) {
        typeset();
    }
}

void MarkdownLabel::changeEvent(QEvent* event) {
    if (event->type() == QEvent::FontChange || event->type() == QEvent::PaletteChange) {
        typeset();
    }
    QLabel::changeEvent(event);
}

void MarkdownLabel::typeset() {
    const Embedding embedding{
        [this](const std::string& tex, bool displayed) { return equationHtml(tex, displayed); },
        [this](const std::string& name, const std::string& /*description*/) { return pictureHtml(name); }};
    const QString style = QString("<style>p, ul, ol, table, pre { margin-top: 0; margin-bottom: %1px } "
                                  "ul, ol { -qt-list-indent: 0; margin-left: %2px } pre { white-space: pre-wrap } "
                                  "h3, h4, h5, h6 { font-size: medium; margin-bottom: 2px } "
                                  "table { border-collapse: collapse } "
                                  "td, th { padding: 2px 6px; border: 1px solid %3 }</style>")
                              .arg(fontInfo().pixelSize() / 2)
                              .arg(fontInfo().pixelSize() * 3 / 2)
                              .arg(palette().mid().color().name());
    // An equation or a picture on a line of its own splits its paragraph, which may leave an empty one on either side.
    setText(
        style +
        toQt(markdownToHtml(markdown_, embedding)).remove(QRegularExpression(R"(<p>\s*(</p>|(?=<p align=center>)))")));
}

std::string MarkdownLabel::equationHtml(const std::string& tex, bool displayed) const {
    // The letters of mathematics are small for their size.
    const int fontPixels = qRound(fontInfo().pixelSize() * (displayed ? 1.3 : 1.15));
    const Equation equation(toQt(tex), fontPixels,
                            displayed ? Equation::Setting::Displayed : Equation::Setting::InLine);
    constexpr double marginPixels = 1;
    constexpr double mostHeightPixels = 1000;
    const double scale = std::min({1.0, (roomPixels_ - 2 * marginPixels) / std::max(equation.size().width(), 1.0),
                                   mostHeightPixels / std::max(equation.size().height(), 1.0)});
    const double ascent = scale * equation.box().ascent;
    const double descent = scale * equation.box().descent;
    // Qt puts an image's middle a quarter of an x above the baseline. Equal room on both sides of that aligns the two.
    const double lift = displayed ? (ascent - descent) / 2 : QFontMetricsF(font()).xHeight() / 4;
    const QSize size(qCeil(scale * equation.size().width() + 2 * marginPixels),
                     2 * qCeil(std::max(ascent - lift, descent + lift) + (displayed ? marginPixels : 0)));
    QImage image(size * devicePixelRatioF(), QImage::Format_ARGB32_Premultiplied);
    if (image.isNull()) {
        return "";
    }
    image.setDevicePixelRatio(devicePixelRatioF());
    image.fill(Qt::transparent);
    QPainter painter(&image);
    painter.setPen(palette().color(QPalette::Active, QPalette::WindowText));
    painter.translate(marginPixels, std::round(size.height() / 2.0 + lift) - ascent);
    painter.scale(scale, scale);
    equation.draw(painter, {});
    painter.end();
    return displayed ? onItsOwnLine(imageElementOf(image)) : imageElementOf(image);
}

std::string MarkdownLabel::pictureHtml(const std::string& name) const {
    const auto found = pictures_.find(name);
    const QImage picture = found == pictures_.end()
                               ? QImage()
                               : decodePicture(found->second, QSize(roomPixels_, roomPixels_) * devicePixelRatioF());
    if (picture.isNull()) {
        return "";
    }
    // A drawing with no ground of its own was most likely made for paper.
    QImage shown(picture.size(), QImage::Format_RGB32);
    shown.fill(Qt::white);
    QPainter(&shown).drawImage(shown.rect(), picture);
    shown.setDevicePixelRatio(devicePixelRatioF());
    return onItsOwnLine(imageElementOf(shown));
}

} // namespace tessera::ui
