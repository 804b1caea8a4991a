#include "ui/export/FigureContent.h"

#include "core/base/Error.h"
#include "core/io/OutputFile.h"
#include "core/view/Layouts.h"
#include "ui/Strings.h"

#include <QRegularExpression>

namespace tessera::ui {

std::vector<double> parseIterations(const std::string& list) {
    constexpr int mostPanels = 16;
    const QStringList words = toQt(list).split(QRegularExpression("[,\\s]+"), Qt::SkipEmptyParts);
    std::vector<double> iterations;
    for (const QString& word : words) {
        if (const auto number = parseNumber(word.toStdString())) {
            iterations.push_back(*number);
        }
    }
    if (words.empty() || words.size() > mostPanels || std::ssize(iterations) != words.size()) {
        throw UsageError(
            join("--strip cannot be ", inQuotes(list), ". Give up to ", mostPanels, " iterations, such as 1,5,10,20."));
    }
    return iterations;
}

View chosenView(const Snapshot& snapshot, const Settings& options, const FigureChoice& choice) {
    const auto completeView = [&options](const Snapshot& which) {
        which.measureUpToHere();
        return which.view(options);
    };
    if (choice.iterations.empty()) {
        return choice.panel.empty() ? completeView(snapshot) : alone(completeView(snapshot), choice.panel);
    }
    std::vector<NamedView> views;
    for (const double iteration : choice.iterations) {
        views.push_back({join("Iteration ", iteration),
                         completeView(snapshot.other(requireIteration(snapshot.run().steps(), iteration, "--strip")))});
    }
    const Panel* activations = findPanel(views.front().view, Role::Activations);
    return strip(views, choice.panel.empty() ? (activations != nullptr ? *activations : views.front().view.front()).id
                                             : choice.panel);
}

std::string captionFor(const Method& method, const Recipe& recipe, const Run& run, std::optional<Index> position) {
    return join(method.describeSettings(recipe, run.settings()), ".",
                position ? join(" ", describePosition(run.steps(), *position), ".") : "");
}

Animation::Animation(const Steps& steps, Index lastPosition) {
    std::vector<Index> ends;
    for (Index position = 0; position <= lastPosition; ++position) {
        if (position == lastPosition || endsIteration(steps, position)) {
            ends.push_back(position);
        }
    }
    const Index count = std::min<Index>(ends.size(), 120);
    for (Index frame = 0; frame < count; ++frame) {
        positions_.push_back(ends[frame * (ends.size() - 1) / std::max<Index>(count - 1, 1)]);
    }
}

void Animation::addFrame(const QImage& image) {
    if (!encoder_) {
        encoder_ = std::make_unique<GifEncoder>(image.width(), image.height());
    }
    const double seconds =
        ++frames_ == positions_.size() ? 2.5 : std::clamp(6 / static_cast<double>(positions_.size()), 0.08, 0.6);
    encoder_->addFrame({reinterpret_cast<const std::uint32_t*>(image.constBits()),
                        static_cast<std::size_t>(image.sizeInBytes()) / sizeof(QRgb)},
                       seconds);
}

void Animation::save(const std::filesystem::path& path) {
    writeAtomically(path, {encoder_->finish()});
}

std::function<void()> prepareFigureFile(const Figure& figure, const std::filesystem::path& path) {
    const auto write = [path](const QByteArray& bytes) {
        writeAtomically(path, {{bytes.data(), static_cast<std::size_t>(bytes.size())}});
    };
    const FigureFormat format = figureFormatOf(path, "The figure's file");
    if (format == FigureFormat::Png) {
        return [write, image = figure.image()] { write(encodePng(image)); };
    }
    return [write, bytes = format == FigureFormat::Svg ? figure.svg() : figure.pdf()] { write(bytes); };
}

} // namespace tessera::ui
