#include "ui/handout/Handout.h"

#include "core/base/Text.h"
#include "core/storage/files/Base64.h"
#include "core/storage/lessons/Markdown.h"

#include <QCryptographicHash>
#include <QFile>
#include <map>

namespace tessera::ui {
namespace {

using Attributes = std::vector<std::pair<std::string, std::string>>;

std::string startTag(const std::string& name, const Attributes& attributes) {
    std::string html = "<" + name;
    for (const auto& [key, value] : attributes) {
        html += join(" ", key, "=\"", escapedForHtml(value), "\"");
    }
    return html + ">";
}

std::string element(const std::string& name, const Attributes& attributes, const std::string& innerHtml = {}) {
    return join(startTag(name, attributes), innerHtml, "</", name, ">");
}

/// Nothing for an empty text.
std::string textElement(const std::string& name, const std::string& text, const Attributes& attributes = {}) {
    return text.empty() ? "" : element(name, attributes, escapedForHtml(text));
}

std::string embeddedFile(const QString& name) {
    QFile file(":/resources/handout/" + name);
    file.open(QIODevice::ReadOnly);
    return file.readAll().toStdString();
}

std::string idOfMedium(Index medium) {
    return join("medium-", medium);
}

std::string dataUrl(const Handout::Medium& medium) {
    return join("data:", medium.type, ";base64,", toBase64(medium.bytes));
}

std::string storedPicturesHtml(const Handout& handout) {
    std::string images;
    for (Index index = 0; index < handout.media.size(); ++index) {
        if (const Handout::Medium& medium = handout.media[index]; medium.size.isValid()) {
            images += element("image", {{"id", idOfMedium(index)},
                                        {"width", join(medium.size.width())},
                                        {"height", join(medium.size.height())},
                                        {"href", dataUrl(medium)}});
        }
    }
    return element("svg", {{"class", "store"}, {"aria-hidden", "true"}}, element("defs", {}, images));
}

/// Where no script runs, as in a phone's preview of a file, a clip is a link to its player here.
std::string storedSoundsHtml(const Handout& handout) {
    std::map<Index, std::string> players;
    for (Index page = 0; page < handout.pages.size(); ++page) {
        for (const Handout::Clip& clip : handout.pages[page].clips) {
            if (!players.contains(clip.medium)) {
                players[clip.medium] = textElement("p", join("Page ", page + 1, ": ", clip.label)) +
                                       element("audio", {{"id", idOfMedium(clip.medium)},
                                                         {"controls", ""},
                                                         {"preload", "none"},
                                                         {"src", dataUrl(handout.media.at(clip.medium))}});
            }
        }
    }
    std::string html = textElement("h2", "Sounds");
    for (const auto& [medium, player] : players) {
        html += player;
    }
    return players.empty() ? "" : element("section", {{"id", "sounds"}}, html);
}

std::string sliderHtml(const Handout::Page& page) {
    const std::string backToThePage = "Back to the page's own step";
    return element("div", {{"class", "slider"}},
                   textElement("button", "‹", {{"aria-label", "Previous step"}}) +
                       startTag("input", {{"type", "range"},
                                          {"aria-label", "Step"},
                                          {"autocomplete", "off"},
                                          {"max", join(page.steps.size() - 1)},
                                          {"value", join(page.openingStep)}}) +
                       textElement("button", "›", {{"aria-label", "Next step"}}) + element("output", {}) +
                       textElement("button", "↺", {{"aria-label", backToThePage}, {"title", backToThePage}}));
}

std::string captionHtml(const Handout::Step& step) {
    return step.equationHtml + element("p", {},
                                       textElement("span", step.place + ". ", {{"class", "place"}}) +
                                           textElement("b", step.title + ". ") + escapedForHtml(step.sentence));
}

std::string stepHtml(const Handout::Step& step, const Handout& handout) {
    std::string panels;
    for (const Handout::Picture& panel : step.panels) {
        panels += handout.htmlOf(panel);
    }
    std::string working;
    for (const std::string& line : step.working) {
        working += textElement("div", line);
    }
    return element("div", {{"class", "whole"}}, handout.htmlOf(step.whole)) +
           element("div", {{"class", "panels"}}, panels) +
           (working.empty() ? "" : element("div", {{"class", "arithmetic"}}, working));
}

std::string clipsHtml(const Handout::Page& page) {
    std::string links;
    for (const Handout::Clip& clip : page.clips) {
        links += textElement("a", clip.label,
                             {{"href", "#" + idOfMedium(clip.medium)},
                              {"data-link", clip.link},
                              {"data-step", clip.step ? join(*clip.step) : ""}});
    }
    return links.empty() ? "" : element("div", {{"class", "clips"}}, links);
}

std::string runHtml(const Handout::Page& page, const Handout& handout) {
    std::string captions;
    std::string steps;
    for (Index index = 0; index < page.steps.size(); ++index) {
        const std::string current = index == page.openingStep ? " current" : "";
        captions += element("div", {{"class", "caption" + current}, {"data-place", page.steps[index].place}},
                            captionHtml(page.steps[index]));
        steps += element("div", {{"class", "step" + current}}, stepHtml(page.steps[index], handout));
    }
    return element(
        "div", {},
        join(page.steps.size() > 1 ? sliderHtml(page) : "", element("div", {{"class", "captions"}}, captions), steps));
}

std::string wordsHtml(const Handout::Page& page) {
    std::string html = join(textElement("h2", page.title), page.textHtml, clipsHtml(page));
    for (const std::string& note : page.notes) {
        html += textElement("p", note, {{"class", "note"}});
    }
    return element("div", {{"class", "words"}}, html);
}

std::string behindItsQuestion(const Handout::Page& page, const std::string& pageHtml) {
    std::string choices;
    for (const std::string& choice : page.choicesHtml) {
        choices += element("li", {}, choice);
    }
    const std::string verdict = page.answer > 0 ? "The answer is: " + page.choicesHtml.at(page.answer - 1) : "";
    return element("div", {{"class", "question"}, {"data-answer", join(page.answer)}},
                   page.questionHtml + element("ol", {{"class", "choices"}}, choices)) +
           element("details", {},
                   textElement("summary", "Show me") +
                       element("div", {{"class", "verdict"}, {"role", "status"}}, verdict) + pageHtml);
}

std::string sectionHtml(const Handout::Page& page, const Handout& handout) {
    const std::string html = element("div", {{"class", "page"}}, wordsHtml(page) + runHtml(page, handout));
    return element("section", {}, page.questionHtml.empty() ? html : behindItsQuestion(page, html));
}

std::string headHtml(const Handout& handout, const std::string& script) {
    const QByteArray hash = QCryptographicHash::hash(QByteArray::fromStdString(script), QCryptographicHash::Sha256);
    const std::string policy = join("default-src 'none'; img-src data:; media-src data:; style-src 'unsafe-inline'; "
                                    "base-uri 'none'; form-action 'none'; script-src 'sha256-",
                                    toBase64(hash.toStdString()), "'");
    return element("head", {},
                   join(startTag("meta", {{"charset", "utf-8"}}),
                        startTag("meta", {{"http-equiv", "Content-Security-Policy"}, {"content", policy}}),
                        startTag("meta", {{"name", "viewport"}, {"content", "width=device-width, initial-scale=1"}}),
                        element("title", {}, escapedForHtml(handout.title)),
                        element("style", {}, embeddedFile("handout.css"))));
}

} // namespace

Index Handout::store(Medium medium) {
    const auto place = static_cast<Index>(std::ranges::find(media, medium) - media.begin());
    if (place == media.size()) {
        media.push_back(std::move(medium));
    }
    return place;
}

// An <img> cannot share its data with another unless a script hands it over. SVG's <use> can.
std::string Handout::htmlOf(const Picture& picture, int descentPixels) const {
    const QSize size = media.at(picture.medium).size;
    return element("svg",
                   {{"width", join(size.width())},
                    {"height", join(size.height())},
                    {"viewBox", join("0 0 ", size.width(), " ", size.height())},
                    {"style", join("vertical-align: ", -descentPixels, "px")},
                    {"role", "img"},
                    {"aria-label", picture.description}},
                   element("use", {{"href", "#" + idOfMedium(picture.medium)}}));
}

std::string toHtml(const Handout& handout) {
    const std::string script = embeddedFile("handout.js");
    std::string body = textElement("h1", handout.title);
    for (const Handout::Page& page : handout.pages) {
        body += sectionHtml(page, handout);
    }
    body += storedSoundsHtml(handout);
    body += textElement("footer", "Made with Tessera " TESSERA_VERSION ". This file needs no network.",
                        {{"class", "note"}});
    body += storedPicturesHtml(handout);
    body += element("script", {}, script);
    return "<!DOCTYPE html>\n" + element("html", {}, headHtml(handout, script) + element("body", {}, body));
}

} // namespace tessera::ui
