#pragma once

#include "core/io/Project.h"

namespace tessera {

/// A path through some states of the window, with a text for each.
struct Lesson {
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

    std::string title;
    std::vector<Page> pages;

    bool operator==(const Lesson&) const = default;
};

/// The format of docs/projects.md. Paths are relative to `folder`. Reading throws an Error that says what is wrong.
std::string lessonToJson(const Lesson& lesson, const std::filesystem::path& folder);
Lesson lessonFromJson(std::string_view text, const std::filesystem::path& folder, const Catalogue& catalogue);

void saveLesson(const std::filesystem::path& path, const Lesson& lesson);
/// Throws a FileError.
Lesson openLesson(const std::filesystem::path& path, const Catalogue& catalogue);

} // namespace tessera
