#include "tests/app/Reference.h"

#include <QRegularExpression>
#include <QStringList>
#include <algorithm>

namespace tessera::test {
namespace {

/// What some commands say about a flag.
struct FlagWording {
    QStringList commands;
    QStringList sentences;
};

/// Commands share a flag when they spell it alike and begin to describe it alike. Its range or default may differ.
struct ListedFlag {
    QString spelling;
    /// The heading that it has in the help of the first of its commands.
    QString group;
    QStringList commands;
    std::vector<FlagWording> wordings;

    [[nodiscard]] bool isShared() const { return commands.size() > 1; }

    [[nodiscard]] qsizetype commonSentenceCount() const {
        const QStringList& first = wordings.front().sentences;
        qsizetype count = first.size();
        for (const FlagWording& wording : wordings) {
            count = std::min<qsizetype>(count, std::ranges::mismatch(first, wording.sentences).in1 - first.begin());
        }
        return count;
    }
};

/// Patterns for QString::arg.
struct ReferenceMarkup {
    QString command;
    QString usage;
    QString group;
    QString paragraph;
    QString flag;
    QString variant;
    QString sharedHeading;
    QString beforeFlags;
};

/// The first of `items` that matches, after appending `otherwise` if none does.
template <typename Item, typename Predicate>
Item& foundOrAdded(std::vector<Item>& items, Predicate matches, Item otherwise) {
    const auto found = std::ranges::find_if(items, matches);
    return found != items.end() ? *found : items.emplace_back(std::move(otherwise));
}

std::vector<ListedFlag> flagsIn(const std::vector<CommandHelp>& helps) {
    const QRegularExpression groupOrFlag(R"((?m)^(\S.*):$|^  (\S.*)((?:\n {6}.*)+))");
    const QRegularExpression sentenceBreak(R"((?<=\.) (?=[A-Z]))");
    std::vector<ListedFlag> flags;
    for (const CommandHelp& help : helps) {
        const QString command = QString::fromStdString(help.command);
        QString group;
        for (const auto& match : groupOrFlag.globalMatch(QString::fromStdString(help.text))) {
            if (!match.captured(1).isEmpty()) {
                group = match.captured(1).replace("Positionals", "Arguments");
                continue;
            }
            const QString spelling = match.captured(2);
            const QStringList sentences = match.captured(3).simplified().split(sentenceBreak);
            const auto isThisFlag = [&](const ListedFlag& flag) {
                return flag.spelling == spelling && flag.wordings.front().sentences.front() == sentences.front();
            };
            const auto isThisWording = [&](const FlagWording& wording) { return wording.sentences == sentences; };
            ListedFlag& flag = foundOrAdded(flags, isThisFlag, {spelling, group});
            flag.commands << command;
            foundOrAdded(flag.wordings, isThisWording, {{}, sentences}).commands << command;
        }
    }
    return flags;
}

/// Keeps the order in which the keys first appear.
template <typename Key>
std::vector<std::vector<ListedFlag>> flagsGroupedBy(Key ListedFlag::*key, const std::vector<ListedFlag>& flags) {
    std::vector<std::vector<ListedFlag>> groups;
    for (const ListedFlag& flag : flags) {
        const auto hasKey = [&](const std::vector<ListedFlag>& group) { return group.front().*key == flag.*key; };
        foundOrAdded(groups, hasKey, {}).push_back(flag);
    }
    return groups;
}

template <typename Predicate>
std::vector<ListedFlag> flagsWhere(const std::vector<ListedFlag>& flags, Predicate wanted) {
    std::vector<ListedFlag> chosen;
    std::ranges::copy_if(flags, std::back_inserter(chosen), wanted);
    return chosen;
}

QString namesInWords(QStringList names) {
    const QString last = "`" + names.takeLast() + "`";
    return names.empty() ? last : "`" + names.join("`, `") + "` and " + last;
}

QString flagEntries(const std::vector<ListedFlag>& flags, const ReferenceMarkup& markup) {
    QString text = markup.beforeFlags;
    for (const ListedFlag& flag : flags) {
        const qsizetype common = flag.commonSentenceCount();
        text += markup.flag.arg(flag.spelling, flag.wordings.front().sentences.first(common).join(' '));
        for (const FlagWording& wording : flag.wordings) {
            if (wording.sentences.size() > common) {
                text += markup.variant.arg(namesInWords(wording.commands), wording.sentences.mid(common).join(' '));
            }
        }
    }
    return text;
}

/// Names the flags of one group, unless they are too many for that to help.
QString pointerToShared(const std::vector<ListedFlag>& group) {
    constexpr std::size_t mostNamed = 7;
    if (group.size() > mostNamed) {
        return "the flags under " + group.front().group;
    }
    QStringList names;
    for (const ListedFlag& flag : group) {
        names << flag.spelling.section(' ', 0, 0).section(',', -1);
    }
    return namesInWords(names);
}

QString commandSection(const CommandHelp& help, const std::vector<ListedFlag>& flags, const ReferenceMarkup& markup) {
    const QString command = QString::fromStdString(help.command);
    const QStringList lines = QString::fromStdString(help.text).split('\n');
    const QString& summary = lines.at(0);
    QString text = markup.command.arg(command == "tessera" ? command : "tessera " + command) +
                   markup.paragraph.arg(summary.endsWith('.') ? summary : summary + ".") +
                   markup.usage.arg(lines.at(1).section(' ', 1));
    const auto isOwn = [&](const ListedFlag& flag) { return flag.commands == QStringList{command}; };
    const auto isShared = [&](const ListedFlag& flag) { return flag.isShared() && flag.commands.contains(command); };
    for (const auto& group : flagsGroupedBy(&ListedFlag::group, flagsWhere(flags, isOwn))) {
        text += markup.group.arg(group.front().group) + flagEntries(group, markup);
    }
    QStringList pointers;
    for (const auto& group : flagsGroupedBy(&ListedFlag::group, flagsWhere(flags, isShared))) {
        pointers << pointerToShared(group);
    }
    return text + markup.group.arg("Shared with other commands") +
           markup.paragraph.arg("See the end for " + pointers.join("; ") + ".");
}

QString referenceIn(const ReferenceMarkup& markup, const std::vector<CommandHelp>& helps) {
    const std::vector<ListedFlag> flags = flagsIn(helps);
    QString text;
    for (const CommandHelp& help : helps) {
        text += commandSection(help, flags, markup);
    }
    text += markup.sharedHeading;
    for (const auto& group : flagsGroupedBy(&ListedFlag::group, flagsWhere(flags, &ListedFlag::isShared))) {
        text += markup.group.arg(group.front().group);
        for (const auto& alike : flagsGroupedBy(&ListedFlag::commands, group)) {
            text += markup.paragraph.arg("For " + namesInWords(alike.front().commands) + ":");
            text += flagEntries(alike, markup);
        }
    }
    return text;
}

} // namespace

std::string referenceAsMarkdown(const std::vector<CommandHelp>& helps) {
    const ReferenceMarkup markdown{.command = "\n## %1\n",
                                   .usage = "\n```\n%1\n```\n",
                                   .group = "\n### %1\n",
                                   .paragraph = "\n%1\n",
                                   .flag = "- `%1`: %2\n",
                                   .variant = "  - For %1: %2\n",
                                   .sharedHeading = "\n## Shared flags\n",
                                   .beforeFlags = "\n"};
    return referenceIn(markdown, helps).toStdString();
}

std::string referenceAsManPage(const std::vector<CommandHelp>& helps) {
    // "\&" keeps a text that begins with a full stop from being taken for a request.
    const ReferenceMarkup roff{.command = ".SS %1\n",
                               .usage = ".PP\n\\fB%1\\fR\n",
                               .group = ".PP\n\\fI%1\\fR\n",
                               .paragraph = ".PP\n%1\n",
                               .flag = ".TP\n\\fB%1\\fR\n\\&%2\n",
                               .variant = ".IP\nFor %1: %2\n",
                               .sharedHeading = ".SH SHARED FLAGS\n"};
    return referenceIn(roff, helps)
        .replace('-', "\\-")
        .replace(QRegularExpression("`(.*?)`"), R"(\fB\1\fR)")
        .toStdString();
}

} // namespace tessera::test
