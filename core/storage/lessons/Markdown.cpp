#include "core/storage/lessons/Markdown.h"

#include "core/base/Index.h"
#include "core/base/Text.h"

#include <md4c.h>

#include <algorithm>
#include <exception>
#include <map>
#include <utility>
#include <vector>

namespace tessera {
namespace {

// Far more than a page can show. A few bytes of Markdown can ask for a great many cells, or copies of a picture.
constexpr Index mostElements = 3000;
constexpr Index mostDepth = 32;
constexpr Index mostPictures = 16;

std::string textOfAttribute(const MD_ATTRIBUTE& attribute) {
    return attribute.size == 0 ? std::string() : std::string(attribute.text, attribute.size);
}

/// The HTML around an element's content.
struct Tags {
    std::string opening;
    std::string closing;
};

Tags tagsNamed(const std::string& name, const std::string& attributes = "") {
    return {join("<", name, attributes, ">"), join("</", name, ">")};
}

Tags tagsOfCell(const std::string& name, const MD_BLOCK_TD_DETAIL& cell) {
    const std::map<MD_ALIGN, std::string> sides{{MD_ALIGN_CENTER, "center"}, {MD_ALIGN_RIGHT, "right"}};
    return tagsNamed(name, join(" align=\"", sides.contains(cell.align) ? sides.at(cell.align) : "left", "\""));
}

Tags tagsOfBlock(MD_BLOCKTYPE type, const void* detail) {
    static const std::map<MD_BLOCKTYPE, std::string> names{
        {MD_BLOCK_QUOTE, "blockquote"}, {MD_BLOCK_UL, "ul"},       {MD_BLOCK_LI, "li"},
        {MD_BLOCK_CODE, "pre"},         {MD_BLOCK_P, "p"},         {MD_BLOCK_TABLE, "table"},
        {MD_BLOCK_THEAD, "thead"},      {MD_BLOCK_TBODY, "tbody"}, {MD_BLOCK_TR, "tr"}};
    switch (type) {
    case MD_BLOCK_HR:
        return {"<hr>", ""};
    case MD_BLOCK_OL:
        return tagsNamed("ol",
                         " start=\"" + std::to_string(static_cast<const MD_BLOCK_OL_DETAIL*>(detail)->start) + '"');
    case MD_BLOCK_H:
        // The lesson's title and the page's come above the text's own headings.
        return tagsNamed(join("h", std::min(static_cast<const MD_BLOCK_H_DETAIL*>(detail)->level + 2, 6U)));
    case MD_BLOCK_TH:
    case MD_BLOCK_TD:
        return tagsOfCell(type == MD_BLOCK_TH ? "th" : "td", *static_cast<const MD_BLOCK_TD_DETAIL*>(detail));
    default:
        return names.contains(type) ? tagsNamed(names.at(type)) : Tags();
    }
}

bool isEmbedded(MD_SPANTYPE type) {
    return type == MD_SPAN_IMG || type == MD_SPAN_LATEXMATH || type == MD_SPAN_LATEXMATH_DISPLAY;
}

/// Follows the parser through one text.
class HtmlWriter {
public:
    explicit HtmlWriter(const Embedding& embedding) : embedding_(embedding) {}

    [[nodiscard]] bool isOverrun() const { return elements_ > mostElements || open_.size() > mostDepth; }
    [[nodiscard]] const std::string& html() const { return html_; }

    void enterBlock(MD_BLOCKTYPE type, void* detail) { open(tagsOfBlock(type, detail)); }
    void leaveBlock(MD_BLOCKTYPE /*type*/, void* /*detail*/) { close(); }

    void enterSpan(MD_SPANTYPE type, void* /*detail*/) {
        static const std::map<MD_SPANTYPE, std::string> names{
            {MD_SPAN_EM, "em"}, {MD_SPAN_STRONG, "strong"}, {MD_SPAN_CODE, "code"}, {MD_SPAN_DEL, "s"}};
        embeddedDepth_ += isEmbedded(type) ? 1 : 0;
        open(embeddedDepth_ == 0 && names.contains(type) ? tagsNamed(names.at(type)) : Tags());
    }

    void leaveSpan(MD_SPANTYPE type, void* detail) {
        close();
        if (isEmbedded(type) && --embeddedDepth_ == 0) {
            const std::string content = std::exchange(embeddedText_, {});
            html_ += type == MD_SPAN_IMG ? picture(*static_cast<const MD_SPAN_IMG_DETAIL*>(detail), content)
                                         : embedding_.equation(content, type == MD_SPAN_LATEXMATH_DISPLAY);
        } else if (type == MD_SPAN_A && embeddedDepth_ == 0) {
            const std::string address = escapedForHtml(textOfAttribute(static_cast<MD_SPAN_A_DETAIL*>(detail)->href));
            html_ += html_.ends_with(address) ? "" : join(" (", address, ")");
        }
    }

    void addText(MD_TEXTTYPE type, std::string_view text) {
        text = type == MD_TEXT_NULLCHAR ? "\uFFFD" : text;
        if (embeddedDepth_ > 0) {
            embeddedText_ += text;
        } else if (type == MD_TEXT_BR) {
            html_ += "<br>";
        } else if (type == MD_TEXT_ENTITY) {
            // The parser has seen that it is only letters or digits between & and ;.
            html_ += text;
        } else {
            html_ += escapedForHtml(text);
        }
    }

    /// An exception must not pass through the parser, which is C. It waits here.
    std::exception_ptr failure;

private:
    void open(Tags tags) {
        ++elements_;
        html_ += tags.opening;
        open_.push_back(std::move(tags.closing));
    }

    void close() {
        if (!open_.empty()) {
            html_ += open_.back();
            open_.pop_back();
        }
    }

    std::string picture(const MD_SPAN_IMG_DETAIL& image, const std::string& description) {
        const std::string name = textOfAttribute(image.src);
        const std::string html = ++pictures_ <= mostPictures ? embedding_.picture(name, description) : "";
        return html.empty() ? join("[", escapedForHtml(description.empty() ? name : description), "]") : html;
    }

    const Embedding& embedding_;
    std::string html_;
    /// The closing tags that are due, the innermost last.
    std::vector<std::string> open_;
    Index elements_ = 0;
    Index pictures_ = 0;
    /// Within an equation or a picture's description, text is gathered and not written.
    int embeddedDepth_ = 0;
    std::string embeddedText_;
};

/// Calls the writer on the parser's behalf. Any answer but 0 stops the parser.
template <typename Method, typename... Arguments>
int tellWriter(void* data, Method method, Arguments... arguments) {
    auto& writer = *static_cast<HtmlWriter*>(data);
    try {
        std::invoke(method, writer, arguments...);
    } catch (...) {
        writer.failure = std::current_exception();
    }
    return writer.failure || writer.isOverrun() ? -1 : 0;
}

template <auto Method, typename Type>
int passElement(Type type, void* detail, void* data) {
    return tellWriter(data, Method, type, detail);
}

int passText(MD_TEXTTYPE type, const MD_CHAR* text, MD_SIZE size, void* data) {
    return tellWriter(data, &HtmlWriter::addText, type, std::string_view(text, size));
}

std::string plainLineToMarkdown(std::string_view line) {
    const Index indent = std::min(line.find_first_not_of(" \t"), line.size());
    const Index afterNumber = line.find_first_not_of("0123456789", indent);
    std::string markdown;
    for (Index place = 0; place < line.size(); ++place) {
        const auto isAmong = [letter = line[place]](std::string_view letters) {
            return letters.find(letter) != std::string_view::npos;
        };
        if (place < indent) {
            markdown += "&nbsp;";
            continue;
        }
        // Some signs mean something only where a list, a heading or a table could begin.
        if (isAmong("\\`*_[]<&$~|") || (place == afterNumber && isAmong("-+=#>.):"))) {
            markdown += '\\';
        }
        markdown += line[place];
    }
    return markdown;
}

} // namespace

std::string markdownToHtml(std::string_view markdown, const Embedding& embedding) {
    const MD_PARSER parser{.flags = MD_FLAG_NOHTML | MD_FLAG_TABLES | MD_FLAG_STRIKETHROUGH | MD_FLAG_LATEXMATHSPANS,
                           .enter_block = passElement<&HtmlWriter::enterBlock>,
                           .leave_block = passElement<&HtmlWriter::leaveBlock>,
                           .enter_span = passElement<&HtmlWriter::enterSpan>,
                           .leave_span = passElement<&HtmlWriter::leaveSpan>,
                           .text = passText};
    HtmlWriter writer(embedding);
    const int outcome = md_parse(markdown.data(), static_cast<MD_SIZE>(markdown.size()), &parser, &writer);
    if (writer.failure) {
        std::rethrow_exception(writer.failure);
    }
    return outcome == 0 ? writer.html() : join("<p>", escapedForHtml(markdown), "</p>");
}

std::string plainTextToMarkdown(std::string_view text) {
    std::string markdown;
    bool followsWords = false;
    for (Index begin = 0; begin <= text.size();) {
        const Index end = std::min(text.find('\n', begin), text.size());
        std::string_view line = text.substr(begin, end - begin);
        line = line.substr(0, line.find_last_not_of(" \t\r") + 1);
        if (begin > 0) {
            markdown += followsWords && !line.empty() ? "\\\n" : "\n";
        }
        markdown += plainLineToMarkdown(line);
        followsWords = !line.empty();
        begin = end + 1;
    }
    return markdown;
}

std::string escapedForHtml(std::string_view text) {
    static const std::map<char, std::string> entities{
        {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
    std::string html;
    for (const char letter : text) {
        if (const auto entity = entities.find(letter); entity != entities.end()) {
            html += entity->second;
        } else {
            html += letter;
        }
    }
    return html;
}

} // namespace tessera
