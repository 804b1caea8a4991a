#include "core/storage/formats/scores/Titles.h"

#include "core/storage/formats/scores/Names.h"

#include <algorithm>
#include <array>

namespace tessera::scores {
namespace {

/// Whether `word` is in a list that has a space before and after each word.
bool isAmong(std::string_view list, const std::string& word) {
    return list.find(" " + word + " ") != std::string::npos;
}

std::optional<TimeUnit> unitNamed(const std::string& word) {
    for (const auto& [unit, words] :
         {std::pair(TimeUnit::Seconds, " s sec secs second seconds "),
          {TimeUnit::Milliseconds, " ms msec msecs millis millisecond milliseconds "},
          {TimeUnit::Samples, " sample samples smp "},
          {TimeUnit::Musical, " beat beats tick ticks frame frames quarter quarters qn ql div divs bar bars measure "
                              "measures step steps min minutes us microseconds "}}) {
        if (isAmong(words, word)) {
            return unit;
        }
    }
    return std::nullopt;
}

struct Vocabulary {
    ColumnRole role;
    bool isLoose;
    std::string_view titles;
};

constexpr std::array<Vocabulary, 12> vocabularies{{
    {ColumnRole::Onset, false,
     " onset onsets onsettime start starttime begin begintime noteon noteonset notestart notestarttime tstart "},
    {ColumnRole::Onset, true, " time times t timestamp position on from "},
    {ColumnRole::End, false,
     " offset offsets offsettime end endtime stop stoptime noteoff noteoffset noteend noteendtime tend "},
    {ColumnRole::End, true, " off to release finish keyoffset "},
    {ColumnRole::Duration, false, " duration durations dur length len noteduration notelength durationtime "},
    {ColumnRole::Pitch, false,
     " pitch pitches midi midipitch pitchmidi midinote notemidi midinumber midinotenumber midikey notenumber notenum "
     "noteno keynumber notepitch "},
    {ColumnRole::Pitch, true, " note notes notename pitchname key "},
    {ColumnRole::Hertz, false, " frequency frequencies freq f0 fundamental fundamentalfrequency "},
    {ColumnRole::Drum, false, " drum drums drumname drumtype drumnumber drumclass drumlabel "},
    {ColumnRole::Group, false, " hand hands group instrument instruments instr inst instrumentname stem player "},
    {ColumnRole::Group, true, " part staff voice track trackname channel program "},
    {ColumnRole::Skip, false,
     " vel level volume amplitude loudness dynamics confidence probability "
     "id index idx no nr number row noteid noteindex notevalue pitchbend pitchclass octave tempo bpm "
     "comment comments remark remarks "},
}};

} // namespace

Title understandTitle(std::string_view text) {
    Title title;
    std::string name;
    bool inHertz = false;
    for (const std::string& word : wordsIn(text)) {
        if (const auto unit = unitNamed(word)) {
            title.unit = *unit;
        } else if (word == "hz" || word == "hertz") {
            inHertz = true;
        } else if (word != "in") {
            name += word;
        }
    }
    const auto* const known =
        std::ranges::find_if(vocabularies, [&name](const Vocabulary& some) { return isAmong(some.titles, name); });
    if (known != vocabularies.end()) {
        title.role = known->role;
        title.isLoose = known->isLoose;
    } else if (name.empty() && title.unit != TimeUnit::Unnamed) {
        title.role = ColumnRole::Onset;
        title.isLoose = true;
    }
    if (name.ends_with("velocity")) {
        title.role = ColumnRole::Skip;
    } else if (inHertz) {
        title.role = ColumnRole::Hertz;
    }
    return title;
}

bool isUnitAlone(std::string_view text) {
    const std::vector<std::string> words = wordsIn(text);
    return text.empty() || text == "-" ||
           (words.size() == 1 && (unitNamed(words[0]) || isAmong(" hz midi ", words[0])));
}

std::vector<std::string> rejoinTitles(const std::vector<std::string>& words) {
    std::vector<std::string> titles;
    for (const std::string& word : words) {
        const std::string both = titles.empty() ? "" : titles.back() + " " + word;
        if (understandTitle(both).role) {
            titles.back() = both;
        } else {
            titles.push_back(word);
        }
    }
    return titles;
}

} // namespace tessera::scores
