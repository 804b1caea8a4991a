#pragma once

#include "core/storage/project/Project.h"

namespace tessera {

/// A path through some states of the window, with a text for each.
struct Lesson {
    /// Its title is plain text. Its text, question and choices are Markdown: see core/storage/lessons/Markdown.h.
    struct Page {
        std::string title;
        std::string text;
        /// Where given, it is asked while the page before is still on show, and a choice reveals this one.
        std::string question;
        std::vector<std::string> choices;
        /// Which choice is right, from 1. 0 when none is.
        Index answer = 0;
        /// The keys of the settings to offer.
        std::vector<std::string> controls;
        Project project;

        bool operator==(const Page&) const = default;
    };

    /// The bytes of PNG and JPEG files, by the names that the pages give them.
    using Pictures = std::map<std::string, std::string>;

    std::string title;
    std::vector<Page> pages;
    /// A page can show no others.
    Pictures pictures;
    /// The name of the file, in this lesson's own folder, that the last page leads on to. It may be empty.
    std::string next;

    bool operator==(const Lesson&) const = default;
};

constexpr const char* lessonFormat = "Tessera lesson";
constexpr Index mostPictureBytes = 8'000'000;

/// "image/png" or "image/jpeg", by the first bytes. It is empty for all else, since an SVG could name other files.
std::string mediaTypeOfPicture(std::string_view bytes);

/// The format of docs/projects.md. Paths are relative to `folder`. Reading throws an Error that says what is wrong.
std::string lessonToJson(const Lesson& lesson, const std::filesystem::path& folder);
Lesson lessonFromJson(std::string_view text, const std::filesystem::path& folder, const Catalogue& catalogue);

/// Returns the remarks of keepOtherFormat.
std::vector<std::string> saveLesson(const std::filesystem::path& path, const Lesson& lesson);
/// It may be packed. Throws a FileError.
Lesson openLesson(const std::filesystem::path& path, const Catalogue& catalogue, const Context& context = Context(1));

} // namespace tessera
