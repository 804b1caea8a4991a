#include "core/storage/project/GrainsJson.h"

#include "core/arrangement/Filter.h"
#include "core/base/Text.h"
#include "core/library/Bytes.h"
#include "core/storage/files/Base64.h"

#include <bit>

namespace tessera {
namespace {

static_assert(std::endian::native == std::endian::little && sizeof(EnvelopePoint) == 2 * sizeof(float),
              "The format packs little-endian floats.");

/// Longer than any piece, and short enough to count in samples.
constexpr double longestKeptSeconds = 1e6;
constexpr float highestKeptGain = 1e12F;

template <typename Item>
std::string packed(const std::vector<Item>& items) {
    return toBase64(asBytes<Item>(items));
}

template <typename Item>
std::vector<Item> unpacked(const JsonField& field) {
    const std::optional<std::string> bytes = fromBase64(field.text());
    if (!bytes || bytes->size() % sizeof(Item) != 0) {
        field.refuse("packed numbers in Base64");
    }
    std::vector<Item> items(bytes->size() / sizeof(Item));
    std::ranges::copy(*bytes, reinterpret_cast<char*>(items.data()));
    return items;
}

bool isGain(float gain) {
    return std::abs(gain) < highestKeptGain;
}

double keptSecondsIn(const JsonField& field) {
    return field.numberIn({-longestKeptSeconds, longestKeptSeconds});
}

Index numberBelow(const JsonField& field, Index count) {
    if (field.count() >= count) {
        field.refuse(join("a number below ", count));
    }
    return field.count();
}

std::vector<JsonField> tupleOf(const JsonField& field, Index count) {
    std::vector<JsonField> items = field.items();
    if (items.size() < count) {
        field.refuse(join("a list of ", count, " values"));
    }
    return items;
}

Interval keptStretchIn(const JsonField& field) {
    const std::vector<JsonField> ends = tupleOf(field, 2);
    return {keptSecondsIn(ends[0]), keptSecondsIn(ends[1])};
}

SampleGrid gridIn(const JsonField& field) {
    const std::vector<JsonField> values = tupleOf(field, 2);
    return {std::llround(values[0].numberIn({-1e12, 1e12})), static_cast<Index>(values[1].numberIn({1, 1e7}))};
}

std::vector<EnvelopePoint> envelopeIn(const JsonField& field) {
    std::vector<EnvelopePoint> envelope = unpacked<EnvelopePoint>(field);
    const auto isPoint = [](EnvelopePoint point) { return point.seconds < longestKeptSeconds && isGain(point.gain); };
    if (envelope.size() < 2 || envelope.front().seconds != 0 || !std::ranges::all_of(envelope, isPoint) ||
        !std::ranges::is_sorted(envelope, {}, &EnvelopePoint::seconds)) {
        field.refuse("an envelope of two points or more, at rising times from 0");
    }
    return envelope;
}

/// A list and no object, since a piece has many thousands of grains.
Json grainToJson(const KeptGrain& kept, const Json& filter) {
    const Grain& grain = kept.grain;
    Json values{grain.sound, grain.targetSeconds, grain.sourceSeconds,    grain.semitones,
                grain.sign,  grain.offset,        packed(grain.envelope), filter};
    if (kept.pinned || kept.levelDb != 0) {
        values.push_back({{"pinned", kept.pinned}, {"alone", kept.alone}, {"level", kept.levelDb}});
    }
    return values;
}

KeptGrain grainIn(const JsonField& field, Index sounds, const Filters& filters) {
    const std::vector<JsonField> values = tupleOf(field, 8);
    KeptGrain kept{{.sound = numberBelow(values[0], sounds),
                    .targetSeconds = keptSecondsIn(values[1]),
                    .sourceSeconds = keptSecondsIn(values[2]),
                    .semitones = values[3].numberIn({-60, 60}),
                    .sign = static_cast<float>(values[4].numberIn({-1, 1})),
                    .envelope = envelopeIn(values[6]),
                    .filter = values[7].json().is_null() ? nullptr : filters[numberBelow(values[7], filters.size())],
                    .offset = static_cast<float>(values[5].numberIn({-highestKeptGain, highestKeptGain}))}};
    if (values.size() > 8) {
        kept.pinned = values[8].flagOf("pinned", false);
        kept.alone = values[8].flagOf("alone", false);
        kept.levelDb = values[8].at("level").numberIn({KeptGrain::offDb, KeptGrain::loudestDb});
    }
    return kept;
}

} // namespace

Json grainsToJson(const KeptGrains& kept, Filters& filters) {
    Json object{
        {"rate", kept.rateHz}, {"channels", kept.channels}, {"samples", kept.lengthSamples}, {"grains", Json::array()}};
    for (const Rejection& rejection : kept.rejections) {
        object["rejected"].push_back({{"sound", rejection.sound},
                                      {"source", {rejection.sourceSeconds.low, rejection.sourceSeconds.high}},
                                      {"at", {rejection.seconds.low, rejection.seconds.high}}});
    }
    for (const Interval& hole : kept.holes) {
        object["holes"].push_back({hole.low, hole.high});
    }
    Json& grains = object["grains"];
    for (const SharedGrain& each : kept.grains) {
        const auto& filter = each->grain.filter;
        const auto number = std::ranges::find(filters, filter) - filters.begin();
        if (filter && number == std::ssize(filters)) {
            filters.push_back(filter);
        }
        grains.push_back(grainToJson(*each, filter ? Json(number) : Json()));
    }
    return object;
}

Json filterToJson(const Filter& filter) {
    return {{"window", filter.layout.windowSeconds},
            {"hop", filter.layout.hopSeconds},
            {"bands-per-semitone", filter.layout.bandsPerSemitone},
            {"least-reach", filter.layout.leastReachHz},
            {"frames", {filter.frames.first, filter.frames.stepSamples}},
            {"band-steps", packed(filter.bandSteps)},
            {"level-points", {filter.levelPoints.first, filter.levelPoints.stepSamples}},
            {"levels", packed(filter.levels)}};
}

KeptGrains grainsFromJson(const JsonField& object, std::vector<KeptSound> sounds, const Filters& filters) {
    KeptGrains kept{static_cast<int>(object.at("rate").numberIn({1000, 192000})),
                    static_cast<Index>(object.at("channels").numberIn({1, 2})),
                    static_cast<Index>(object.at("samples").numberIn({1, 1e11})), std::move(sounds)};
    for (const JsonField& grain : object.itemsOf("grains")) {
        kept.grains.push_back(share(grainIn(grain, kept.sounds.size(), filters)));
    }
    kept.sortGrains();
    for (const JsonField& rejection : object.itemsOf("rejected")) {
        kept.rejections.push_back({numberBelow(rejection.at("sound"), kept.sounds.size()),
                                   keptStretchIn(rejection.at("source")), keptStretchIn(rejection.at("at"))});
    }
    std::ranges::transform(object.itemsOf("holes"), std::back_inserter(kept.holes), keptStretchIn);
    return kept;
}

Filter filterFromJson(const JsonField& object) {
    Filter filter{.layout = {object.at("window").numberIn({0.001, 2}), object.at("hop").numberIn({0.0001, 2}),
                             static_cast<Index>(object.at("bands-per-semitone").numberIn({1, 12})),
                             object.at("least-reach").numberIn({0, 2000})},
                  .frames = gridIn(object.at("frames")),
                  .bandSteps = unpacked<std::int8_t>(object.at("band-steps")),
                  .levelPoints = gridIn(object.at("level-points")),
                  .levels = unpacked<float>(object.at("levels"))};
    if (filter.bandSteps.size() % filter.layout.bands() != 0) {
        object.at("band-steps").refuse(join("whole frames of ", filter.layout.bands(), " bands"));
    }
    if (!std::ranges::all_of(filter.levels, isGain)) {
        object.at("levels").refuse("finite gains");
    }
    return filter;
}

} // namespace tessera
