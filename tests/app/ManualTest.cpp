#include "tests/app/CommandLine.h"

#include "tests/support/Unix.h"
#include <QProcess>
#include <QRegularExpression>

namespace tessera::test {
namespace {

const std::filesystem::path projectRoot = TESSERA_SOURCE_DIR;

class Manual : public CommandLine {
protected:
    /// Each command's help, after a heading and between `opening` and `closing`.
    std::string helps(const std::string& heading, const std::string& opening, const std::string& closing) {
        Words commands{""};
        std::ranges::transform(catalogue().methods, std::back_inserter(commands), &Method::key);
        commands.insert(commands.end(), {"render", "handout", "info", "demo"});
        std::string text;
        for (const std::string& command : commands) {
            run(command.empty() ? Words{"--help"} : Words{command, "--help"});
            text += join(heading, "tessera", command.empty() ? "" : " ", command, "\n", opening,
                         out.substr(0, out.find_last_not_of('\n') + 1), "\n", closing);
        }
        return text;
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
        "\n## Presets\n\n| Command | Preset | Where it differs from the defaults below |\n|---|---|---|\n";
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

} // namespace

TEST_F(Manual, ReferenceAndManPageAreThoseOfTheParameterTables) {
    expectCurrent(projectRoot / "docs/command-line.md", "generated from the parameter tables.\n",
                  presetTable() + helps("\n## ", "\n```\n", "```\n"));
    expectCurrent(projectRoot / "resources/tessera.1", ".SH COMMANDS\n",
                  QString::fromStdString(helps(".SS ", ".nf\n", ".fi\n")).replace('-', "\\-").toStdString());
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
        for (const auto& link : QRegularExpression(R"(\]\(([^)#]+))").globalMatch(text)) {
            EXPECT_TRUE(exists(page.parent_path() / link.captured(1).toStdString()))
                << page << link.captured(1).toStdString();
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
