#pragma once

#include "core/base/Index.h"

#include <QSize>
#include <optional>
#include <string>
#include <vector>

namespace tessera::ui {

/// All that a handout shows and plays. Its strings are plain text, except those that are called HTML.
struct Handout {
    /// A picture's or a sound's file.
    struct Medium {
        std::string type;
        std::string bytes;
        /// Of a picture, in CSS pixels.
        QSize size;

        bool operator==(const Medium&) const = default;
    };

    struct Picture {
        Index medium = 0;
        /// For a screen reader.
        std::string description;
    };

    struct Step {
        /// "Iteration 6 of 20".
        std::string place;
        std::string title;
        std::string equationHtml;
        std::string sentence;
        /// All the panels as the window arranges them, for a wide screen.
        Picture whole;
        /// Each panel by itself, for a phone.
        std::vector<Picture> panels;
        /// The arithmetic of the picked cell, a line each.
        std::vector<std::string> working;
    };

    struct Clip {
        Index medium = 0;
        std::string label;
        /// See Track::link.
        std::string link;
        /// The step that it belongs to, unless it is the same at all.
        std::optional<Index> step;
    };

    struct Page {
        std::string title;
        std::string textHtml;
        std::string questionHtml;
        std::vector<std::string> choicesHtml;
        /// From 1, and 0 when no choice is right.
        Index answer = 0;
        /// Sentences in small type, about the settings and what only the program can do.
        std::vector<std::string> notes;
        std::vector<Step> steps;
        /// The step on show at first.
        Index openingStep = 0;
        std::vector<Clip> clips;
    };

    std::string title;
    std::vector<Page> pages;
    /// Many steps show the same target or play the same source, so each medium is stored once.
    std::vector<Medium> media;

    /// Returns its place among the media.
    Index store(Medium medium);

    /// The element that shows a stored picture. It reaches `descentPixels` below the line that it stands in.
    [[nodiscard]] std::string htmlOf(const Picture& picture, int descentPixels = 0) const;
};

/// One document that needs no other file. Its policy lets a browser fetch nothing, and run no script but its own.
std::string toHtml(const Handout& handout);

} // namespace tessera::ui
