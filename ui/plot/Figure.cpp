#include "ui/plot/Figure.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/storage/files/OutputFile.h"
#include "ui/plot/PanelGrid.h"

#include "ui/plot/Proof.h"
#include <QBuffer>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace tessera::ui {
namespace {

QSize sizeAt(const Proof& proof, double dpi) {
    return (proof.figure.sizeCm * dpi / cmPerInch).toSize();
}

/// `device` has `dpi` of its own units to the inch.
void paint(const Proof& proof, QPaintDevice& device, double dpi, double imageDpi) {
    const StyledView& styled = proof.figure.styled;
    QCPPainter painter(&device);
    painter.setRenderHint(QPainter::LosslessImageRendering);
    painter.fillRect(QRectF(QPointF(), sizeAt(proof, dpi)), styled.style.paper());
    painter.scale(dpi / proof.unitsPerInch, dpi / proof.unitsPerInch);
    PanelGrid grid;
    grid.setStyledView(styled);
    grid.paintFigure(painter, proof.panelsSize, imageDpi / proof.unitsPerInch);
    const Typesetter type(styled.style, Medium::Paper);
    for (const Text& line : proof.caption) {
        type.draw(painter, line);
    }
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
    const Proof proof = proofOf(*this);
    QImage result(sizeAt(proof, dpi), QImage::Format_RGB32);
    if (result.isNull()) {
        throw std::bad_alloc();
    }
    // With an alpha channel Qt smooths text in grey, and not for one screen's order of colours.
    result.reinterpretAsFormat(QImage::Format_ARGB32_Premultiplied);
    paint(proof, result, dpi, dpi);
    result.reinterpretAsFormat(QImage::Format_RGB32);
    result.setDotsPerMeterX(qRound(100 * dpi / cmPerInch));
    result.setDotsPerMeterY(result.dotsPerMeterX());
    return result;
}

QByteArray Figure::svg() const {
    const Proof proof = proofOf(*this);
    // At any other resolution Qt gets the size of text wrong.
    constexpr int svgDpi = 96;
    QBuffer buffer;
    QSvgGenerator generator;
    generator.setOutputDevice(&buffer);
    generator.setResolution(svgDpi);
    generator.setSize(sizeAt(proof, svgDpi));
    generator.setViewBox(QRect({}, generator.size()));
    generator.setTitle("Tessera figure");
    generator.setDescription(" ");
    paint(proof, generator, svgDpi, printDpi);
    // XML has no way to write most control characters, and a reader without our font should pick one like it.
    return QString::fromUtf8(buffer.data())
        .remove(QRegularExpression(R"([\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}])"))
        .replace("font-family=\"Inter\"", "font-family=\"Inter, sans-serif\"")
        .toUtf8();
}

QByteArray Figure::pdf() const {
    const Proof proof = proofOf(*this);
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setCreator("Tessera");
    writer.setResolution(static_cast<int>(printDpi));
    writer.setPageLayout(
        QPageLayout(QPageSize(proof.figure.sizeCm * 10, QPageSize::Millimeter, {}, QPageSize::ExactMatch),
                    QPageLayout::Portrait, {}));
    paint(proof, writer, printDpi, printDpi);
    return buffer.data();
}

QByteArray Figure::encodedAs(FigureFormat format) const {
    if (format == FigureFormat::Png) {
        return encodePng(image());
    }
    return format == FigureFormat::Svg ? svg() : pdf();
}

QByteArray encodePng(const QImage& image) {
    QBuffer buffer;
    if (!image.save(&buffer, "PNG")) {
        throw std::bad_alloc();
    }
    return buffer.data();
}

} // namespace tessera::ui
