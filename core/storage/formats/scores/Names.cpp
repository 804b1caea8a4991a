#include "core/storage/formats/scores/Names.h"

#include "core/base/Text.h"

#include <algorithm>

namespace tessera::scores {
namespace {

struct KnownDrum {
    std::string name;
    std::vector<Index> keys;
    /// Whole labels, as drum machines and the ENST, IDMT and MDB data sets abbreviate them.
    std::vector<std::string> abbreviations;
    /// Any label with these letters in a row, at the start of one of its words.
    std::vector<std::string> stems;
};

/// Where a label fits several, the first wins. Claps and side sticks count as the snare, whose part they play.
const std::vector<KnownDrum>& knownDrums() {
    static const std::vector<KnownDrum> drums{
        {"kick", {35, 36}, {"k", "kd", "bd", "kk", "kik", "bass"}, {"kick", "bassdrum"}},
        {"snare",
         {37, 38, 39, 40},
         {"s", "sd", "sn", "snr", "sdb", "sdd", "sdf", "sdg", "sdns", "sst", "ss", "rs", "cs", "cp", "clp", "rim"},
         {"snare", "clap", "handclap", "rimshot", "sidestick", "crossstick"}},
        {"hi-hat",
         {22, 26, 42, 44, 46},
         {"h", "hh", "ch", "oh", "ph", "chh", "ohh", "phh", "hhc", "hho", "hhp"},
         {"hihat", "highhat", "hat", "openhat", "closedhat", "hh"}},
        {"low tom", {41, 43}, {"lt", "ft", "lft", "hft"}, {"floortom", "tomlow"}},
        {"mid tom", {45, 47}, {"mt", "lmt"}, {"lowmidtom", "midtom", "tommid"}},
        {"high tom", {48, 50}, {"ht", "hit", "mht", "hmt"}, {"hightom", "hitom", "tomhi"}},
        {"low tom", {}, {}, {"lowtom"}},
        {"tom", {}, {"tt", "tm"}, {"tom"}},
        {"crash", {49, 52, 55, 57}, {"cr", "cc", "crc", "chc", "spc", "spl"}, {"crash", "splash", "china", "chinese"}},
        {"ride", {51, 53, 59}, {"rd", "rc", "rdc", "rdb", "rb"}, {"ride"}},
        {"cymbal", {}, {"cy", "cym"}, {"cymbal"}},
        {"tambourine", {54}, {"tmb", "tb"}, {"tamb"}},
        {"cowbell", {56}, {"cb"}, {"cowbell"}},
        {"bongo", {60, 61}, {}, {"bongo"}},
        {"conga", {62, 63, 64}, {}, {"conga"}},
        {"timbale", {65, 66}, {}, {"timbale"}},
        {"agogo", {67, 68}, {}, {"agogo"}},
        {"shaker", {69, 70, 82}, {}, {"shaker", "maraca", "cabasa"}},
        {"guiro", {73, 74}, {}, {"guiro"}},
        {"claves", {75}, {"cl"}, {"clave"}},
        {"wood block", {76, 77}, {}, {"woodblock"}},
        {"triangle", {80, 81}, {}, {"triangle"}}};
    return drums;
}

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

} // namespace

std::vector<std::string> wordsIn(std::string_view text) {
    std::vector<std::string> words;
    bool inWord = false;
    bool afterSmallLetter = false;
    for (const char letter : text) {
        const bool capital = letter >= 'A' && letter <= 'Z';
        const bool small = letter >= 'a' && letter <= 'z';
        const bool belongs = capital || small || isDigit(letter);
        if (belongs && (!inWord || (capital && afterSmallLetter))) {
            words.emplace_back();
        }
        if (belongs) {
            words.back() += lowerCase({letter});
        }
        inWord = belongs;
        afterSmallLetter = small;
    }
    return words;
}

std::optional<double> pitchNamed(std::string_view name) {
    constexpr std::string_view keys = "c d ef g a b";
    const std::size_t key = name.empty() || name[0] == ' ' ? std::string::npos : keys.find(lowerCase({name[0]}));
    if (key == std::string::npos) {
        return std::nullopt;
    }
    name.remove_prefix(1);
    auto pitch = static_cast<double>(key);
    using Accidental = std::pair<std::string_view, int>;
    for (const auto& [sign, semitones] : {Accidental("##", 2),
                                          {"x", 2},
                                          {"#", 1},
                                          {"♯", 1},
                                          {"s", 1},
                                          {"bb", -2},
                                          {"b", -1},
                                          {"B", -1},
                                          {"♭", -1},
                                          {"♮", 0}}) {
        if (name.starts_with(sign)) {
            name.remove_prefix(sign.size());
            pitch += semitones;
            break;
        }
    }
    if (name == "-1") {
        return pitch;
    }
    return name.size() == 1 && isDigit(name[0]) ? std::optional(pitch + 12 * (name[0] - '0' + 1)) : std::nullopt;
}

std::optional<std::string> drumNamed(std::string_view label) {
    std::string letters;
    std::vector<Index> wordStarts;
    for (std::string& word : wordsIn(label)) {
        std::erase_if(word, isDigit);
        wordStarts.push_back(letters.size());
        letters += word;
    }
    const auto hasStem = [&](const std::string& stem) {
        return std::ranges::any_of(wordStarts,
                                   [&](Index start) { return letters.compare(start, stem.size(), stem) == 0; });
    };
    for (const KnownDrum& drum : knownDrums()) {
        if (std::ranges::count(drum.abbreviations, letters) > 0 || std::ranges::any_of(drum.stems, hasStem)) {
            return drum.name;
        }
    }
    return std::nullopt;
}

std::string drumOnKey(Index key) {
    for (const KnownDrum& drum : knownDrums()) {
        if (std::ranges::count(drum.keys, key) > 0) {
            return drum.name;
        }
    }
    return join("key ", key);
}

void addHit(Score& score, double onsetSeconds, const std::string& drum) {
    const auto* const usual = std::ranges::find(Score::drumNames, drum);
    auto number = static_cast<Index>(usual - Score::drumNames.begin());
    if (usual == Score::drumNames.end()) {
        auto& others = score.otherDrumNames;
        auto named = std::ranges::find_if(others, [&drum](const auto& other) { return other.second == drum; });
        if (named == others.end()) {
            named = others.emplace(std::max<Index>(score.drumCount(), Score::drumNames.size()), drum).first;
        }
        number = named->first;
    }
    score.hits.push_back({onsetSeconds, number});
}

} // namespace tessera::scores
