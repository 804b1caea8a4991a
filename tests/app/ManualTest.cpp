#include "tests/app/CommandLine.h"
#include "tests/app/Reference.h"

#include "tests/support/Unix.h"
#include <QProcess>
#include <QRegularExpression>

namespace tessera::test {
namespace {

const std::filesystem::path projectRoot = TESSERA_SOURCE_DIR;

class Manual : public CommandLine {
protected:
    /// What --help prints for the program, and then for each command that it lists.
    std::vector<CommandHelp> helps() {
        run({"--help"});
        std::vector<CommandHelp> all{{"tessera", out}};
        const QString listing = QString::fromStdString(out).section("Subcommands:", 1);
        for (const auto& command : QRegularExpression(R"(\n  (\w+))").globalMatch(listing)) {
            run({command.captured(1).toStdString(), "--help"});
            all.push_back({command.captured(1).toStdString(), out});
        }
        return all;
    }

    /// The file keeps what it has up to the end of `marker`, and must have `generated` after that.
    static void expectCurrent(const std::filesystem::path& path, const std::string& marker,
                              const std::string& generated) {
        const std::string present = contentOf(path);
        ASSERT_THAT(present, testing::HasSubstr(marker));
        const std::string wanted = present.substr(0, present.find(marker) + marker.size()) + generated;
        if (qEnvironmentVariableIsSet("TESSERA_REWRITE_DOCS")) {
            writeText(path, wanted);
        }
        EXPECT_TRUE(contentOf(path) == wanted)
            << path << " is out of date. Run TESSERA_REWRITE_DOCS=1 scripts/test -R Manual";
    }
};

std::string presetTable() {
    std::string text =
        "\n## Presets\n\nA preset is a named set of settings, chosen with `--preset`. A flag that you give beside it "
        "overrules it.\n\n| Command | Preset | Where it differs from the defaults below |\n|---|---|---|\n";
    for (const Method& method : catalogue().methods) {
        for (const Preset& preset : method.presets) {
            text += join("| `", method.key, "` | `", preset.key, "` |");
            for (const Parameter& parameter : method.parameters) {
                text += preset.settings.values.contains(parameter.key)
                            ? join(" `--", parameter.key, " ",
                                   parameter.format(preset.settings.values.at(parameter.key)), "`")
                            : "";
            }
            text += " |\n";
        }
    }
    return text;
}

/// The entries of the reference that a reader takes to be about `command`: those under its heading, and the shared ones
/// after a sentence that names it. Each comes without the lines that are for other commands only.
QStringList entriesAbout(const QString& command, const QString& reference) {
    const QString quoted = "`" + command + "`";
    QStringList entries;
    bool applies = false;
    for (const QString& line : reference.split('\n')) {
        if (line.startsWith("## ")) {
            applies = line == "## tessera " + command || line == "## " + command;
        } else if (line.startsWith("For `")) {
            applies = line.contains(quoted);
        } else if (applies && line.startsWith("- ")) {
            entries << line;
        } else if (applies && line.startsWith("  - ") && line.section(": ", 0, 0).contains(quoted)) {
            entries.back() += " " + line.section(": ", 1);
        }
    }
    return entries;
}

/// The anchors of a page's headings, as the web and the window's manual name them.
QStringList anchorsOf(const std::filesystem::path& page) {
    const QRegularExpression punctuation(R"([^\w -])", QRegularExpression::UseUnicodePropertiesOption);
    QStringList anchors;
    for (const auto& heading :
         QRegularExpression("(?m)^#+ (.*)").globalMatch(QString::fromStdString(contentOf(page)))) {
        anchors << heading.captured(1).toLower().remove(punctuation).replace(' ', '-');
    }
    return anchors;
}

} // namespace

TEST_F(Manual, ReferenceAndManPageAreThoseOfTheParameterTables) {
    expectCurrent(projectRoot / "docs/command-line.md", "generated from the program's own help.\n",
                  presetTable() + referenceAsMarkdown(helps()));
    expectCurrent(projectRoot / "resources/tessera.1", ".SH COMMANDS\n", referenceAsManPage(helps()));
}

TEST_F(Manual, TheReferenceHasEveryFlagOfEveryCommandWordForWord) {
    const QString reference = QString::fromStdString(contentOf(projectRoot / "docs/command-line.md"));
    const QRegularExpression flagAndText(R"((?m)^  (\S.*)((?:\n {6}.*)+))");
    const std::vector<CommandHelp> all = helps();
    ASSERT_GT(all.size(), catalogue().methods.size());
    for (const auto& [command, help] : all) {
        QStringList wanted;
        for (const auto& flag : flagAndText.globalMatch(QString::fromStdString(help))) {
            wanted << "- `" + flag.captured(1) + "`: " + flag.captured(2).simplified();
        }
        ASSERT_FALSE(wanted.empty()) << command;
        QStringList listed = entriesAbout(QString::fromStdString(command), reference);
        wanted.sort();
        listed.sort();
        EXPECT_EQ(listed.join('\n').toStdString(), wanted.join('\n').toStdString()) << command;
    }
}

TEST_F(Manual, TheReferenceHasASharedFlagOnlyOnce) {
    const QString reference = QString::fromStdString(contentOf(projectRoot / "docs/command-line.md"));
    QStringList entries = reference.split('\n').filter(QRegularExpression("^- `"));
    // The commands give this flag different defaults.
    EXPECT_EQ(entries.filter("- `--rate N`").size(), 1);
    EXPECT_EQ(entries.removeDuplicates(), 0);
}

TEST_F(Manual, EveryPageIsInTheReadmeAndEveryLinkLeadsSomewhere) {
    std::vector<std::filesystem::path> pages{projectRoot / "README.md"};
    for (const auto& entry : std::filesystem::directory_iterator(projectRoot / "docs")) {
        if (entry.path().extension() == ".md") {
            pages.push_back(entry.path());
            EXPECT_THAT(contentOf(pages.front()), testing::HasSubstr("docs/" + entry.path().filename().string()));
        }
    }
    for (const auto& page : pages) {
        // A link in an example is only text.
        const QString text = QString::fromStdString(contentOf(page)).remove(QRegularExpression("(?s)```.*?```"));
        for (const auto& link : QRegularExpression(R"(\]\(([^)#]*)#?([^)]*))").globalMatch(text)) {
            SCOPED_TRACE(join(page.filename().string(), link.captured().toStdString()));
            const auto linked = link.captured(1).isEmpty() ? page : page.parent_path() / link.captured(1).toStdString();
            EXPECT_TRUE(exists(linked) && (link.captured(2).isEmpty() || anchorsOf(linked).contains(link.captured(2))));
        }
    }
}

TEST_F(Manual, BashCompletesCommandsFlagsAndChoices) {
    NEEDS_UNIX_FOR("Bash");
    const auto completions = [](const QStringList& words) {
        QProcess shell;
        shell.start(
            "bash",
            QStringList{
                "-c",
                R"(source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _tessera "$1"; echo "${COMPREPLY[*]}")",
                (projectRoot / "resources/completion.bash").string().c_str(), TESSERA_PROGRAM} +
                words);
        shell.waitForFinished();
        return shell.readAllStandardOutput().trimmed().toStdString();
    };
    EXPECT_EQ(completions({"re"}), "retile render");
    EXPECT_EQ(completions({"mosaic", "--poly"}), "--polyphony");
    EXPECT_EQ(completions({"mosaic", "--preset", ""}), "paper basic toolbox studio hits speech live");
}

} // namespace tessera::test
