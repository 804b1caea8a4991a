#pragma once

#include <functional>
#include <string>
#include <string_view>

// From the words of a lesson, which may be a stranger's, to HTML that runs nothing and fetches nothing.
namespace tessera {

/// Each function returns the HTML to put in. Its arguments are the author's own text, and have not been escaped.
struct Embedding {
    /// `displayed` is for an equation between double dollars, which stands on a line of its own.
    std::function<std::string(const std::string& tex, bool displayed)> equation;
    /// `name` is only ever a key of Lesson::pictures. Where this returns nothing, the description is shown instead.
    std::function<std::string(const std::string& name, const std::string& description)> picture;
};

/// CommonMark, with tables, ~~deletions~~ and $equations$. Raw HTML stays text, and a link becomes its words and its
/// address as text. Apart from what `embedding` returns, no element has an attribute that the author can word.
/// A text with an absurd number or depth of elements is shown as it was typed.
std::string markdownToHtml(std::string_view markdown, const Embedding& embedding);

/// The Markdown that shows `text` as it is, with its line breaks.
std::string plainTextToMarkdown(std::string_view text);

/// For the content of an element, or the value of an attribute in quotes.
std::string escapedForHtml(std::string_view text);

} // namespace tessera
