#include "core/platform/Names.h"
#include "tests/platform/Files.h"
#include "tests/support/Sandbox.h"

namespace tessera::test {

TEST(PlatformNames, LetterIsReadFromUtf8OfEveryLength) {
    const std::vector<std::tuple<std::string, std::uint32_t, std::size_t>> letters{
        {"ab", 0x61, 1}, {"čb", 0x10d, 2}, {"♭b", 0x266d, 3}, {"𝄞b", 0x1d11e, 4}};
    for (const auto& [text, code, bytes] : letters) {
        EXPECT_EQ(std::uint32_t{platform::firstLetterOf(text).code}, code) << text;
        EXPECT_EQ(platform::firstLetterOf(text).bytes, bytes) << text;
    }
}

TEST(PlatformNames, WhatIsNotUtf8IsNoLetter) {
    // A lone continuation, a cut letter, Latin-1, a "/" in two bytes, a surrogate, and a code past the last.
    for (const char* text : {"\x80", "\xe2\x99", "\xe9tx", "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80"}) {
        EXPECT_EQ(platform::firstLetterOf(text).bytes, 0) << testing::PrintToString(text);
    }
}

TEST(PlatformNames, WindowsNameChangesWhatWindowsForbidsAndNothingElse) {
    const std::vector<std::pair<std::string, std::string>> changes{{R"(a<>:"/\|?*b)", "a_________b"},
                                                                   {"two\nlines", "two_lines"},
                                                                   {"k\xe9t", "k_t"},
                                                                   {"end.", "end_"},
                                                                   {"end ", "end_"},
                                                                   {"CON", "_CON"},
                                                                   {"aux.wav", "_aux.wav"},
                                                                   {"nul .tar.gz", "_nul .tar.gz"},
                                                                   {"Com1.wav", "_Com1.wav"},
                                                                   {"LPT²", "_LPT²"}};
    for (const auto& [name, changed] : changes) {
        EXPECT_EQ(platform::windowsName(name), changed);
        EXPECT_EQ(platform::windowsName(changed), changed);
    }
    for (const char* name : {"Žalm č. 1 ♭.wav", ".hidden", "console.wav", "com10", "com", "my aux.wav"}) {
        EXPECT_EQ(platform::windowsName(name), name);
    }
}

TEST(PlatformNames, UsableNameCanBeWrittenAndIsListedAsItWasGiven) {
    for (const char* wanted : {"a:b?.wav", "aux.wav", "end.", "č ♭.wav"}) {
        const Folder folder;
        const std::string name = platform::usableName(wanted);
        platform::replaceFile(folder / name, {"content"}, platform::Durability::Disposable);
        EXPECT_THAT(entriesOf(folder.path()), testing::ElementsAre(name));
    }
}

TEST(NetworkPaths, KeepTheirTwoSlashes) {
    EXPECT_EQ(platform::networkPath(R"(\\server\share\kit\..\a.wav)"), "//server/share/a.wav");
    EXPECT_EQ(platform::networkPath("//server/share/./kit/"), "//server/share/kit/");
    for (const char* local : {R"(C:\a.wav)", "/a.wav", "a.wav", "///a.wav", "//", ""}) {
        EXPECT_EQ(platform::networkPath(local), std::nullopt) << local;
    }
}

} // namespace tessera::test
