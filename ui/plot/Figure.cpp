#include "ui/plot/Figure.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/io/OutputFile.h"
#include "ui/Strings.h"
#include "ui/plot/PanelGrid.h"

#include <QBuffer>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace tessera::ui {
namespace {

constexpr double cmPerInch = 2.54;
/// A figure is laid out in these units, which makes its lines half a point wide and its text 6.7 points high.
constexpr double unitsPerInch = 150;
constexpr int fontUnits = 14;

QSize sizeAt(const Figure& figure, double dpi) {
    return (figure.sizeCm * dpi / cmPerInch).toSize();
}

/// `device` has `dpi` of its own units to the inch.
void paint(const Figure& figure, QPaintDevice& device, double dpi, double imageDpi) {
    StyledView styled = figure.styled;
    styled.style.fontPixels = fontUnits;
    styled.loops.clear();
    // A playhead belongs in a figure only to say where a spectrum was taken.
    std::erase_if(styled.playheads, [&figure](const auto& playhead) {
        return std::ranges::none_of(figure.styled.view, [&playhead](const Panel& panel) {
            return std::ranges::count(panel.slices, playhead.first, &Slice::link) > 0;
        });
    });
    const QSize size = sizeAt(figure, unitsPerInch);
    QCPPainter painter(&device);
    painter.setRenderHint(QPainter::LosslessImageRendering);
    painter.fillRect(QRectF(QPointF(), sizeAt(figure, dpi)), styled.style.paper());
    painter.scale(dpi / unitsPerInch, dpi / unitsPerInch);

    const QString caption = toQt(figure.caption).simplified();
    const QRect text(fontUnits / 2, 0, size.width() - fontUnits, size.height() - fontUnits / 3);
    constexpr int placing = Qt::TextWordWrap | Qt::AlignBottom;
    const int captionHeight =
        caption.isEmpty()
            ? 0
            : QFontMetrics(styled.style.font()).boundingRect(text, placing, caption).height() + fontUnits * 2 / 3;
    PanelGrid grid;
    grid.setStyledView(styled);
    grid.paintFigure(painter, {size.width(), std::max(size.height() / 2, size.height() - captionHeight)},
                     imageDpi / unitsPerInch);
    painter.setFont(styled.style.font());
    painter.setPen(styled.style.faintInk());
    painter.drawText(text, placing, caption);
}

} // namespace

FigureFormat figureFormatOf(const std::filesystem::path& path, const std::string& flag) {
    const std::map<std::string, FigureFormat> formats{
        {".png", FigureFormat::Png}, {".svg", FigureFormat::Svg}, {".pdf", FigureFormat::Pdf}};
    if (!formats.contains(suffixOf(path))) {
        throw UsageError(
            join(flag, " cannot be ", inQuotes(path.string()), ". Give a name that ends in .png, .svg or .pdf."));
    }
    return formats.at(suffixOf(path));
}

QImage Figure::image(double dpi) const {
    QImage result(sizeAt(*this, dpi), QImage::Format_RGB32);
    if (result.isNull()) {
        throw std::bad_alloc();
    }
    // With an alpha channel Qt smooths text in grey, and not for one screen's order of colours.
    result.reinterpretAsFormat(QImage::Format_ARGB32_Premultiplied);
    paint(*this, result, dpi, dpi);
    result.reinterpretAsFormat(QImage::Format_RGB32);
    result.setDotsPerMeterX(qRound(100 * dpi / cmPerInch));
    result.setDotsPerMeterY(result.dotsPerMeterX());
    return result;
}

QByteArray Figure::svg() const {
    // At any other resolution Qt gets the size of text wrong.
    constexpr int svgDpi = 96;
    QBuffer buffer;
    QSvgGenerator generator;
    generator.setOutputDevice(&buffer);
    generator.setResolution(svgDpi);
    generator.setSize(sizeAt(*this, svgDpi));
    generator.setViewBox(QRect({}, generator.size()));
    generator.setTitle("Tessera figure");
    generator.setDescription(" ");
    paint(*this, generator, svgDpi, printDpi);
    // XML has no way to write most control characters, and a reader without our font should pick one like it.
    return QString::fromUtf8(buffer.data())
        .remove(QRegularExpression(R"([\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}])"))
        .replace("font-family=\"Inter\"", "font-family=\"Inter, sans-serif\"")
        .toUtf8();
}

QByteArray Figure::pdf() const {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setCreator("Tessera");
    writer.setResolution(static_cast<int>(printDpi));
    writer.setPageLayout(QPageLayout(QPageSize(sizeCm * 10, QPageSize::Millimeter, {}, QPageSize::ExactMatch),
                                     QPageLayout::Portrait, {}));
    paint(*this, writer, printDpi, printDpi);
    return buffer.data();
}

QByteArray encodePng(const QImage& image) {
    QBuffer buffer;
    if (!image.save(&buffer, "PNG")) {
        throw std::bad_alloc();
    }
    return buffer.data();
}

} // namespace tessera::ui
