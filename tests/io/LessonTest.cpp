#include "core/base/Text.h"
#include "core/storage/files/Base64.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/Json.h"
#include "core/storage/files/ZipReader.h"
#include "core/storage/files/ZipWriter.h"
#include "core/storage/lessons/Markdown.h"
#include "core/storage/lessons/Packing.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include "tests/support/Unix.h"
#include <QRegularExpression>

// Lessons as files, and what one from a stranger can and cannot do.

namespace tessera::test {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::string startOfPng = "\x89PNG\r\n\x1a\n";

std::string htmlOf(std::string_view markdown) {
    return markdownToHtml(markdown, {[](const std::string& tex, bool displayed) {
                                         return join(displayed ? "{{" : "{", escapedForHtml(tex), "}");
                                     },
                                     [](const std::string& name, const std::string& /*description*/) {
                                         return std::string(name == "own.png" ? "{picture}" : "");
                                     }});
}

std::string repeated(const std::string& text, int times) {
    return QByteArray::fromStdString(text).repeated(times).toStdString();
}

/// A lesson of one page, whose target is `input`.
Json lessonNaming(const Json& input) {
    Json lesson =
        Json::parse(R"({"format": "Tessera lesson", "version": 2, "pages": [{"recipe": {"method": "decompose"}}]})");
    lesson["pages"][0]["recipe"]["inputs"]["target"].push_back(input);
    return lesson;
}

Json plainLesson() {
    return lessonNaming({{"built-in", "notes"}});
}

class PackedLesson : public testing::Test {
protected:
    PackingOutcome pack(const Lesson& lesson) {
        Context context(1);
        return packLesson(file, lesson, catalogue(), context);
    }

    using Entries = std::vector<std::pair<std::string, std::string>>;

    PackedLesson() { remove_all(cache); }

    /// Qt cannot remove a folder whose name is not UTF-8.
    void TearDown() override {
        remove_all(cache);
        remove_all(folder / latinName);
    }

    void writeArchive(const Entries& entries) const {
        ZipWriter archive(file);
        for (const auto& [name, bytes] : entries) {
            archive.add(name, bytes, ZipWriter::Packing::Deflated);
        }
        archive.finish();
    }

    /// Overwrites bytes of the last entry's two headers, at the offsets of the ZIP specification.
    void patchHeaders(const std::map<std::string, std::pair<Index, std::string>>& bySignature) const {
        std::string bytes = contentOf(file);
        for (const auto& [signature, patch] : bySignature) {
            bytes.replace(bytes.rfind(signature) + patch.first, patch.second.size(), patch.second);
        }
        writeText(file, bytes);
    }

    void expectRefusal(const std::string& cause) const {
        EXPECT_THAT([this] { openLesson(file, catalogue()); }, failsWith<FileError>(cause));
        EXPECT_TRUE(!exists(cache) || is_empty(cache)) << cause;
    }

    [[nodiscard]] Lesson lessonOnOwnSounds() const {
        Recipe recipe = catalogue().method("mosaic").recipe();
        recipe.inputs["target"] = {{writeWav(folder / "a/song.wav", tone(300, 0.2))}};
        recipe.inputs["source"] = {{writeWav(folder / "b/song.wav", noise(0.2))}, {folder / latinName}};
        writeWav(folder / latinName / "deep/hit.wav", tone(500, 0.1));
        Project second{recipe};
        second.takes = {{"Take", recipe}};
        second.takes[0].recipe.inputs["target"] = {{writeWav(folder / "take.wav", tone(200, 0.1))}};
        return {"Mine", {{.project = {recipe}}, {.project = second}}, {{"own.png", startOfPng}}};
    }

    Folder folder;
    std::filesystem::path file = folder / "packed.lesson";
    std::filesystem::path cache = platform::userCacheFolder() / "tessera/lessons";
};

} // namespace

TEST(Markdown, HandsEquationsAndPicturesToTheCaller) {
    EXPECT_EQ(htmlOf("**V** is $W_a *H* <x$\n\n$$\\frac{a}{b}$$ ![It](own.png)\n\n- one"),
              "<p><strong>V</strong> is {W_a *H* &lt;x}</p><p>{{\\frac{a}{b}} {picture}</p><ul><li>one</li></ul>");
    EXPECT_THAT(htmlOf("|a|b|\n|---|--:|\n|1|2|"), HasSubstr(R"(<td align="right">2</td>)"));
    EXPECT_EQ(htmlOf("See [the paper](https://example.invalid/a) or <https://example.invalid/b>"),
              "<p>See the paper (https://example.invalid/a) or https://example.invalid/b</p>");
}

TEST(Markdown, NoTextMakesAnElementThatRunsOrFetches) {
    const QRegularExpression harmless(
        R"re(</?(p|em|strong|code|pre|s|br|hr|ul|li|blockquote|h[3-6]|table|thead|tbody|tr|ol( start="\d+")?|t[dh]( align="[a-z]+")?)>)re");
    for (const char* text : {"<script>alert(1)</script>", "a <img src=x onerror=alert(1)> b",
                             "<style>@import 'x';</style>", "<iframe src='file:///x'>", "[a](javascript:alert(1))",
                             "[a](<x\"><script>>)", "![<b>](/etc/x.png)", "![a](https://example.invalid/x.png)",
                             "![![<i>](a)](<\"><b>>)", "[a]: x '\"><b>'\n\n[a] ![a]", "```\"><b>\n<b>\n```", "`<b>`",
                             "$<b>$", "|<b>|\n|---|\n|<i>|", "# <b>", "<!-- --><![CDATA[<b>]]>", "&lt;b&#62;"}) {
        const QString rest = QString::fromStdString(htmlOf(text)).remove(harmless);
        EXPECT_FALSE(rest.contains('<') || rest.contains('>')) << htmlOf(text);
    }
}

TEST(Markdown, ASmallTextCannotAskForAHugePage) {
    EXPECT_THAT(htmlOf(repeated(">", 5000) + " deep"), Not(HasSubstr("<blockquote>")));
    const std::string table = repeated("|a", 100) + "|\n" + repeated("|---", 100) + "|\n" + repeated("x\n", 1000);
    EXPECT_LT(htmlOf(table).size(), 2 * table.size());
    EXPECT_EQ(QString::fromStdString(htmlOf(repeated("![a](own.png)", 500))).count("{picture}"), 16);
}

TEST(Markdown, PlainTextOfFormatOneLooksAsItDid) {
    EXPECT_EQ(
        htmlOf(plainTextToMarkdown("2*3*4, a_b_ $5 or $6 <b> &amp; ![x](y) `c` \\\n# one\n1. two\n  - 3\n===\n\nEnd")),
        "<p>2*3*4, a_b_ $5 or $6 &lt;b&gt; &amp;amp; ![x](y) `c` \\<br># one<br>1. two<br>&nbsp;&nbsp;- 3<br>===</p>"
        "<p>End</p>");
    Json old = plainLesson();
    old["version"] = 1;
    old["pages"][0].update({{"text", "*a*"}, {"question", "$b$"}, {"choices", {"- c"}}});
    const Lesson::Page page = lessonFromJson(old.dump(), "/", catalogue()).pages.front();
    EXPECT_EQ(htmlOf(page.text) + htmlOf(page.question) + htmlOf(page.choices.at(0)), "<p>*a*</p><p>$b$</p><p>- c</p>");
}

TEST(LessonFile, VersionOneOpensWhole) {
    const Lesson lesson = openLesson(TESSERA_SOURCE_DIR "/tests/io/version-1.lesson", catalogue());
    Project project{catalogue().examples.front().recipe, {"", 6, "P"}};
    if (const auto& old = catalogue().method("mosaic").formatOneSettings) {
        project.recipe.settings = project.recipe.settings.overriddenBy(old("paper"));
    }
    project.recipe.settings.values["polyphony"] = 4.0;
    project.recipe.setEdit({"source"}, {true, Interval{1, 9}, {{2, 3}}, {{4, 5}}});
    project.numberedMutes = {0};
    EXPECT_EQ(lesson.pages.at(1),
              (Lesson::Page{"B", "Then this.", "Which?", {"One", "Other"}, 2, {"polyphony"}, project}));
    EXPECT_EQ(lessonFromJson(lessonToJson(lesson, "/"), "/", catalogue()), lesson);
    EXPECT_THAT([] { lessonFromJson(R"({"format": "Tessera lesson", "version": 1, "pages": []})", "/", catalogue()); },
                failsWith<Error>("no pages"));
}

TEST(LessonFile, KeepsPicturesPanelsPointersAndTheNextLesson) {
    Project project{catalogue().examples.front().recipe};
    project.view.presentation = {.panels = {"activations", "cost"}, .squareCells = true};
    project.view.enlarged = "cost";
    project.view.pointers = {{"activations", Interval{1, 2}, std::nullopt, "here"}};
    const Lesson lesson{"Rich", {{.text = "*a* $b$", .project = project}}, {{"own.png", startOfPng}}, "two.lesson"};
    EXPECT_EQ(lessonFromJson(lessonToJson(lesson, "/"), "/", catalogue()), lesson);
}

TEST(LessonFile, RefusesPicturesOfOtherKindsAndANextLessonElsewhere) {
    const auto opening = [](const Json& change) {
        Json lesson = plainLesson();
        lesson.update(change);
        return [lesson] { lessonFromJson(lesson.dump(), "/", catalogue()); };
    };
    for (const std::string& picture : {toBase64("<svg><image href='/x.png'/></svg>"), std::string("/home/x.png"),
                                       toBase64(startOfPng + std::string(mostPictureBytes, ' '))}) {
        EXPECT_THAT(opening({{"pictures", {{"a.png", picture}}}}), failsWith<Error>("pictures.a.png", "PNG or JPEG"));
    }
    for (const char* next : {"../a.lesson", "/a.lesson", "https://example.invalid/a.lesson", "a.sh"}) {
        EXPECT_THAT(opening({{"next", next}}), failsWith<Error>("next", "without a folder")) << next;
    }
}

TEST(Pointers, LabelLiesBesideTheBoxAndWithinTheZoom) {
    const View view{{.id = "a", .x = {.range = {0, 10}, .link = "time"}, .y = {.range = {0, 100}}}};
    const auto labelsFor = [&view](const Pointer& pointer) {
        return presented(view, ViewState{.zoom = {{"time", {0, 4}}}, .pointers = {pointer}}).front().labels;
    };
    const Label above = labelsFor({"a", Interval{2, 8}, Interval{20, 40}, "it"}).at(0);
    EXPECT_EQ(above.x, 3);
    EXPECT_THAT(above.y, testing::AllOf(testing::Gt(40), testing::Lt(50)));
    EXPECT_LT(labelsFor({"a", std::nullopt, Interval{60, 100}, "it"}).at(0).y, 60);
    EXPECT_TRUE(labelsFor({"a", Interval{6, 8}, std::nullopt, "out of sight"}).empty());
    EXPECT_TRUE(labelsFor({"absent", std::nullopt, std::nullopt, "it"}).empty());
}

TEST_F(PackedLesson, CarriesEverySoundAndNoPathOfItsAuthor) {
    const Lesson lesson = lessonOnOwnSounds();
    EXPECT_THAT(pack(lesson).inputs, testing::UnorderedElementsAre("song.wav", "song.wav", latinName, "take.wav"));
    ZipReader archive(file);
    EXPECT_EQ(archive.next().value().name, "lesson.json");
    EXPECT_THAT(archive.read(), Not(HasSubstr(folder.path().filename().string())));

    const Lesson opened = openLesson(file, catalogue());
    const Project& project = opened.pages.at(1).project;
    const std::string latinHit = latinName + "/deep/hit.wav";
    for (const auto& [path, original] :
         {std::pair(project.recipe.inputs.at("target")[0].path, "a/song.wav"),
          std::pair(project.recipe.inputs.at("source")[0].path, "b/song.wav"),
          std::pair(project.recipe.inputs.at("source")[1].path / "deep/hit.wav", latinHit.c_str()),
          std::pair(project.takes.at(0).recipe.inputs.at("target")[0].path, "take.wav")}) {
        EXPECT_THAT(path.string(), testing::StartsWith(canonical(cache).string()));
        EXPECT_EQ(contentOf(path), contentOf(folder / original));
    }
    EXPECT_EQ(opened.pictures, lesson.pictures);
    EXPECT_EQ(openLesson(file, catalogue()), opened) << "a project that was saved from a page keeps its sounds";
}

TEST_F(PackedLesson, IsNotWrittenWithoutASoundThatAPageNeeds) {
    Lesson lesson = lessonOnOwnSounds();
    remove(folder / "b/song.wav");
    EXPECT_THAT([&] { pack(lesson); }, failsWith<FileError>("song.wav"));
    EXPECT_FALSE(exists(file));
    for (Lesson::Page& page : lesson.pages) {
        page.project.recipe.setEdit({"source", 0}, {.excluded = true});
    }
    EXPECT_THAT([&] { pack(lesson); }, failsWith<FileError>("song.wav")) << "a take still plays it";
    lesson.pages[1].project.takes.clear();
    pack(lesson);
    EXPECT_TRUE(isPackedLesson(file));
}

TEST_F(PackedLesson, WritesNothingOutsideItsFolder) {
    for (const std::string& name : {std::string("../out.wav"), std::string("files/../../out.wav"),
                                    std::string("..\\out.wav"), (folder / "out.wav").string(), repeated("a/", 5000)}) {
        writeArchive({{"lesson.json", plainLesson().dump()}, {"first.wav", "x"}, {name, "x"}});
        expectRefusal("not within the lesson");
    }
    EXPECT_FALSE(exists(folder / "out.wav"));
    writeArchive({{"lesson.json", plainLesson().dump()}, {"./lesson.json", "x"}});
    expectRefusal("twice");
}

TEST_F(PackedLesson, OpensWithNamesThatWindowsForbids) {
    for (const std::string name : {"files/what?.wav", "files/.. /aux.wav", "files/a:b.wav"}) {
        writeArchive({{"lesson.json", lessonNaming({{"path", name}}).dump()}, {name, "sound"}});
        const auto path = openLesson(file, catalogue()).pages[0].project.recipe.inputs.at("target")[0].path;
        EXPECT_EQ(contentOf(path), "sound") << name;
        EXPECT_THAT(path.string(), testing::StartsWith(canonical(cache).string())) << name;
    }
}

TEST_F(PackedLesson, EntryThatCallsItselfALinkBecomesAPlainFile) {
    writeArchive({{"lesson.json", lessonNaming({{"path", "link"}}).dump()}, {"link", folder.path().string()}});
    // Made on Unix, and with the mode of a symbolic link.
    patchHeaders({{"PK\1\2", {5, "\3"}}});
    patchHeaders({{"PK\1\2", {40, "\xff\xa1"}}});
    const Lesson lesson = openLesson(file, catalogue());
    EXPECT_TRUE(is_regular_file(symlink_status(lesson.pages[0].project.recipe.inputs.at("target")[0].path)));
}

TEST_F(PackedLesson, ReadsNothingOutsideItsFolder) {
    const std::string outside = writeWav(folder / "private.wav", tone(300, 0.1)).string();
    for (const Json& path : {Json(outside), Json("../../x.wav"), Json({'.', '.', '/', 'x'})}) {
        writeArchive({{"lesson.json", lessonNaming({{"path", path}}).dump()}});
        expectRefusal("not within the lesson");
    }
    writeArchive({{"lesson.json", lessonNaming({{"path", "absent.wav"}, {"absolute-path", outside}}).dump()}});
    EXPECT_EQ(openLesson(file, catalogue()).pages[0].project.recipe.inputs.at("target")[0].path.filename(),
              "absent.wav");
}

TEST_F(PackedLesson, CannotSwellOrLieAboutItsSize) {
    const std::pair<std::string, std::string> pages{"lesson.json", plainLesson().dump()};
    std::string zeros;
    zeros.resize(30'000'000);
    writeArchive({pages, {"a", zeros}, {"b", zeros}});
    expectRefusal("would unpack to more than 51 MB");

    writeArchive({pages, {"first", "x"}, {"long", std::string(1'000'000, 'x')}});
    const std::string ten("\n\0\0\0", 4);
    patchHeaders({{"PK\3\4", {22, ten}}, {"PK\1\2", {24, ten}}});
    expectRefusal("damaged");

    Entries many{pages};
    for (int number = 0; number < 10'000; ++number) {
        many.emplace_back(std::to_string(number), "");
    }
    writeArchive(many);
    expectRefusal("more than 10000 files");
}

TEST_F(PackedLesson, DamageIsNamed) {
    writeArchive({{"song.wav", "x"}});
    expectRefusal("without a lesson.json");
    writeArchive({{"lesson.json", R"({"format": "Tessera lesson", "version": 2})"}});
    expectRefusal("pages");
    writeText(file, contentOf(file).substr(0, 50));
    expectRefusal("damaged");
}

} // namespace tessera::test
