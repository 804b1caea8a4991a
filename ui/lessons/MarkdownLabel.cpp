#include "ui/lessons/MarkdownLabel.h"

#include "core/base/Text.h"
#include "core/storage/lessons/Markdown.h"
#include "ui/Strings.h"
#include "ui/controls/Equation.h"
#include "ui/controls/Widgets.h"
#include "ui/lessons/Pictures.h"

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

/// Qt breaks a line on either side of any image, so the punctuation that touches an equation is part of its image.
struct Formula {
    QString tex;
    bool displayed = false;
    QString before;
    QString after;
};

QImage imageOfFormula(const Formula& formula, const Equation& equation, const QWidget& label, int roomPixels) {
    constexpr double formulaMarginPixels = 1;
    constexpr double mostHeightPixels = 1000;
    const QFontMetricsF metrics(label.font());
    const double left = formulaMarginPixels + metrics.horizontalAdvance(formula.before);
    const double right = formulaMarginPixels + metrics.horizontalAdvance(formula.after);
    const double scale =
        std::min({1.0, std::max(roomPixels - left - right, 1.0) / std::max(equation.size().width(), 1.0),
                  mostHeightPixels / std::max(equation.size().height(), 1.0)});
    const double width = scale * equation.size().width();
    const double ascent = scale * equation.box().ascent;
    const double descent = scale * equation.box().descent;
    // Qt puts an image's middle a quarter of an x above the baseline. Equal room on both sides of that aligns the two.
    const double lift = formula.displayed ? (ascent - descent) / 2 : metrics.xHeight() / 4;
    const QSize size(qCeil(left + width + right),
                     2 * qCeil(std::max(ascent - lift, descent + lift) + formulaMarginPixels));
    const double baseline = std::round(size.height() / 2.0 + lift);

    QImage image(size * label.devicePixelRatioF(), QImage::Format_ARGB32_Premultiplied);
    image.setDevicePixelRatio(label.devicePixelRatioF());
    image.fill(Qt::transparent);
    QPainter painter(&image);
    painter.setPen(label.palette().color(QPalette::Active, QPalette::WindowText));
    painter.setFont(label.font());
    painter.drawText(QPointF(formulaMarginPixels, baseline), formula.before);
    painter.drawText(QPointF(left + width, baseline), formula.after);
    painter.translate(left, baseline - ascent);
    painter.scale(scale, scale);
    equation.draw(painter, {});
    return image;
}

QString htmlOfFormula(Formula formula, const QWidget& label, int roomPixels) {
    // The letters of mathematics are small for their size.
    const int em = label.fontInfo().pixelSize();
    const Equation equation = formula.displayed ? Equation(formula.tex, qRound(1.3 * em))
                                                : Equation(formula.tex, qRound(1.15 * em), Equation::Setting::InLine);
    formula.displayed = formula.displayed || equation.size().height() > 1.9 * em;
    const std::string element = imageElementOf(imageOfFormula(formula, equation, label, roomPixels));
    return toQt(formula.displayed ? onItsOwnLine(element) : element);
}

QString styleOfWords(const QWidget& label) {
    const int em = label.fontInfo().pixelSize();
    // Lines with an equation would otherwise stand further apart than the others.
    return QString("<style>p, ul, ol, table, pre { margin-top: 0; margin-bottom: %1px } "
                   "p.lines { line-height: %2px; -qt-line-height-type: fixed } "
                   "ul, ol { -qt-list-indent: 0; margin-left: %3px } pre { white-space: pre-wrap } "
                   "h3, h4, h5, h6 { font-size: medium; margin-bottom: 2px } table { border-collapse: collapse } "
                   "td, th { padding: 2px 6px; border: 1px solid %4 }</style>")
        .arg(em * 3 / 5)
        .arg(qRound(1.3 * em))
        .arg(em * 3 / 2)
        .arg(label.palette().mid().color().name());
}

} // namespace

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
    std::vector<Formula> formulas;
    const Embedding embedding{
        [&formulas](const std::string& tex, bool displayed) {
            formulas.push_back({toQt(tex), displayed});
            // No author's text can look like this, since its angle brackets are escaped.
            return "<formula>";
        },
        [this](const std::string& name, const std::string& /*description*/) { return pictureHtml(name); }};
    const QString source = toQt(markdownToHtml(markdown_, embedding));
    QString html;
    qsizetype done = 0;
    auto formula = formulas.begin();
    for (const QRegularExpressionMatch& place :
         QRegularExpression(R"((\(?)<formula>([.,;:!?)]{0,3}))").globalMatch(source)) {
        formula->before = place.captured(1);
        formula->after = place.captured(2);
        html += source.mid(done, place.capturedStart() - done) + htmlOfFormula(*formula++, *this, roomPixels_);
        done = place.capturedEnd();
    }
    html += source.mid(done);
    // An equation or a picture on a line of its own splits its paragraph, which may leave an empty one on either side.
    html.remove(QRegularExpression(R"(<p>\s*(</p>|(?=<p align=center>)))"));
    setText(styleOfWords(*this) + html.replace("<p>", "<p class=lines>"));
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
