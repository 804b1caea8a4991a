#include "ui/handout/Illustration.h"

#include "core/base/Text.h"
#include "core/storage/lessons/Markdown.h"
#include "ui/Strings.h"
#include "ui/controls/Equation.h"
#include "ui/lessons/Pictures.h"

#include <QBuffer>
#include <QImageReader>
#include <QPainter>
#include <QtMath>

namespace tessera::ui {
namespace {

/// At this many CSS pixels to the inch, a figure's usual type is 13 pixels high.
constexpr double cssPixelsPerInch = 140;

/// A picture's size in CSS pixels, and how many pixels of its own it has to each of those.
struct PictureSize {
    QSize css;
    double density = 1;
};

/// Lines and sparse matrices are small as PNG, which keeps them sharp. Spectrograms are several times smaller as JPEG.
Handout::Medium compressed(const QImage& image, QSize cssSize) {
    constexpr int jpegQuality = 75;
    const QByteArray png = encodePng(image);
    QBuffer jpeg;
    if (image.save(&jpeg, "JPEG", jpegQuality) && 4 * jpeg.size() < 3 * png.size()) {
        return {"image/jpeg", jpeg.data().toStdString(), cssSize};
    }
    return {"image/png", png.toStdString(), cssSize};
}

std::string descriptionOf(const View& view) {
    std::string words;
    for (const Panel& panel : view) {
        if (!panel.title.empty()) {
            words += join(panel.title, panel.subject.empty() ? "" : ": ", panel.subject, ". ");
        }
    }
    return words;
}

Handout::Picture pictureOf(const StyledView& styled, PictureSize size, const FigurePainter& paint, Handout& handout) {
    constexpr double cmPerCssPixel = 2.54 / cssPixelsPerInch;
    const QImage image =
        paint({.styled = styled, .sizeCm = QSizeF(size.css) * cmPerCssPixel}, size.density * cssPixelsPerInch);
    return {handout.store(compressed(image, size.css)), descriptionOf(styled.view)};
}

/// A sign between two matrices means nothing once they are stacked.
bool isSign(const Panel& panel) {
    return panel.bare && !panel.map && panel.curves.empty() && panel.labels.size() == 1;
}

/// A panel that has much of the view's height gets more of a phone's.
PictureSize sizeOnAPhone(const Panel& panel) {
    return {{400, panel.area.height > 0.45 || panel.squareCells ? 320 : 220}, 1.5};
}

std::string storedPictureToHtml(const std::string& bytes, const std::string& description, Handout& handout) {
    QBuffer file;
    file.setData(QByteArray::fromStdString(bytes));
    const std::string type = mediaTypeOfPicture(bytes);
    const QSize size = type.empty() ? QSize() : QImageReader(&file).size();
    return size.isEmpty() ? "" : handout.htmlOf({handout.store({type, bytes, size}), description});
}

} // namespace

void illustrate(Handout::Step& step, const StyledView& styled, const FigurePainter& paint, Handout& handout) {
    step.whole = pictureOf(styled, {{920, 540}, 1.25}, paint, handout);
    for (const std::string& id : idsInReadingOrder(styled.view)) {
        const Panel& panel = *findPanel(styled.view, id);
        if (!isSign(panel)) {
            StyledView alone = styled;
            alone.view = {panel};
            alone.view.front().area = {};
            step.panels.push_back(pictureOf(alone, sizeOnAPhone(panel), paint, handout));
        }
    }
}

std::string equationToHtml(const std::string& tex, Handout& handout) {
    constexpr int fontPixels = 19;
    constexpr int density = 3;
    constexpr int longestSidePixels = 2000;
    const Equation equation(toQt(tex), density * fontPixels);
    // Italics and brackets reach a little out of their box.
    constexpr QPoint margin(1, 2);
    const QSize size(qCeil(equation.size().width() / density) + 2 * margin.x(),
                     qCeil(equation.size().height() / density) + 2 * margin.y());
    if (tex.empty() || std::max(size.width(), size.height()) > longestSidePixels) {
        return escapedForHtml(tex);
    }
    QImage image(density * size, QImage::Format_ARGB32_Premultiplied);
    image.fill(Qt::transparent);
    {
        QPainter painter(&image);
        painter.setPen(QPen(PlotStyle().ink(), density));
        equation.draw(painter, density * margin);
    }
    return handout.htmlOf({handout.store({"image/png", encodePng(image).toStdString(), size}), tex},
                          size.height() - margin.y() - qRound(equation.box().ascent / density));
}

std::string wordsToHtml(const std::string& markdown, const Lesson& lesson, Handout& handout) {
    const auto equation = [&handout](const std::string& tex, bool displayed) {
        const std::string html = equationToHtml(tex, handout);
        return displayed ? join("<span class=\"displayed\">", html, "</span>") : html;
    };
    const auto picture = [&](const std::string& name, const std::string& description) {
        return lesson.pictures.contains(name)
                   ? storedPictureToHtml(anonymousPicture(lesson.pictures.at(name)), description, handout)
                   : "";
    };
    return markdown.empty() ? "" : markdownToHtml(markdown, {equation, picture});
}

} // namespace tessera::ui
