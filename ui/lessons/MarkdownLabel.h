#pragma once

#include "core/storage/lessons/Lesson.h"

#include <QLabel>

namespace tessera::ui {

/// A lesson's words, with their equations and pictures, in the window's type and colours. It reads no file.
class MarkdownLabel : public QLabel {
public:
    /// `pictures` must outlive it.
    MarkdownLabel(std::string markdown, const Lesson::Pictures& pictures);

    void setMarkdown(std::string markdown);
    /// Equations and pictures shrink to this width. It is not taken from the label's own, since a scroll bar that
    /// comes and goes with their height would then never rest.
    void setRoom(int pixels);

protected:
    void changeEvent(QEvent* event) override;

private:
    void typeset();
    [[nodiscard]] std::string pictureHtml(const std::string& name) const;

    std::string markdown_;
    const Lesson::Pictures& pictures_;
    int roomPixels_ = 200;
};

} // namespace tessera::ui
