#include "core/arrangement/RecentRenders.h"

#include "core/arrangement/Filter.h"
#include "core/arrangement/Render.h"

namespace tessera {
namespace {

/// Edits are rendered in blocks of this length: about as long as a filter's two margins.
constexpr Index patchSamples = 1U << 15U;
constexpr Index fewBlocks = 8;

bool soundsAlike(const Arrangement& one, const Grain& a, const Arrangement& other, const Grain& b) {
    const auto fieldsOf = [](const Arrangement& arrangement, const Grain& grain) {
        return std::tuple(grain.sourceSeconds, grain.semitones, grain.sign, grain.offset, grain.filter.get(),
                          (*arrangement.sounds)[grain.sound].recording->fingerprint());
    };
    const auto same = [](EnvelopePoint p, EnvelopePoint q) { return p.seconds == q.seconds && p.gain == q.gain; };
    return fieldsOf(one, a) == fieldsOf(other, b) && std::ranges::equal(a.envelope, b.envelope, same);
}

/// The blocks in which a grain of only one of the two can be heard.
std::set<Index> differingBlocks(const Arrangement& one, const Arrangement& other) {
    std::set<Index> blocks;
    const SampleGrid starts{0, patchSamples};
    const auto mark = [&](const Grain& grain) {
        const double margin = grain.filter ? 1.1 * grain.filter->layout.windowSeconds : 0;
        const Range own = starts.pointsIn(
            std::llround((grain.targetSeconds - margin) * one.rateHz) - static_cast<SamplePlace>(patchSamples) - 16,
            std::llround((grain.targetSeconds + grain.seconds() + margin) * one.rateHz) + 16,
            divideRoundingUp(one.lengthSamples, patchSamples));
        for (Index block = own.begin; block < own.end; ++block) {
            blocks.insert(block);
        }
    };
    auto a = one.grains.begin();
    auto b = other.grains.begin();
    while (a != one.grains.end() || b != other.grains.end()) {
        if (b == other.grains.end() || (a != one.grains.end() && a->targetSeconds < b->targetSeconds)) {
            mark(*a++);
        } else if (a == one.grains.end() || a->targetSeconds != b->targetSeconds || !soundsAlike(one, *a, other, *b)) {
            mark(*b++);
        } else {
            ++a;
            ++b;
        }
    }
    return blocks;
}

Sound patched(const Sound& before, const Arrangement& arrangement, const std::vector<Index>& blocks, Context& context) {
    Sound sound{before.rateHz, unfilledMatrix(before.length(), before.channels())};
    context.forEach(sound.channels(), [&](Index channel) {
        std::ranges::copy(columnOf(before.samples, channel), sound.samples.colptr(channel));
    });
    const Renderer renderer(arrangement);
    context.forEach(blocks.size(), [&](Index number) {
        const Index first = blocks[number] * patchSamples;
        const Index length = std::min(patchSamples, sound.length() - first);
        sound.samples.rows(first, first + length - 1) =
            renderer.stretch(static_cast<SamplePlace>(first), length, context);
    });
    return sound;
}

} // namespace

SharedSound RecentRenders::render(const SharedArrangement& arrangement, std::weak_ptr<const void> owner,
                                  Context& context) {
    entries_.remove_if([](const Entry& entry) { return entry.owner.expired(); });
    SharedSound nearest;
    // Beyond half of the blocks, their margins cost more than the whole.
    std::vector<Index> blocks(arrangement->lengthSamples / patchSamples / 2 + 1);
    for (const auto& [known, sound, holder] : entries_) {
        if (known->rateHz == arrangement->rateHz && known->channels == arrangement->channels &&
            known->lengthSamples == arrangement->lengthSamples) {
            if (const std::set<Index> differing = differingBlocks(*known, *arrangement);
                differing.size() < blocks.size()) {
                nearest = sound;
                blocks.assign(differing.begin(), differing.end());
            }
        }
    }
    SharedSound sound = nearest;
    if (!blocks.empty()) {
        sound =
            share(nearest ? patched(*nearest, *arrangement, blocks, context) : tessera::render(*arrangement, context));
    }
    if (blocks.size() <= fewBlocks) {
        // The nearest is a quick patch away from this one, so it need not take room from other takes.
        entries_.remove_if([&nearest](const Entry& entry) { return entry.sound == nearest; });
    }
    remember({arrangement, sound, std::move(owner)});
    return sound;
}

void RecentRenders::remember(Entry latest) {
    constexpr Index mostEntries = 12;
    entries_.push_front(std::move(latest));
    double bytes = 0;
    Index count = 0;
    entries_.remove_if([&](const Entry& entry) {
        bytes += static_cast<double>(entry.sound->samples.n_elem * sizeof(float));
        return ++count > 1 && (bytes > budgetBytes_ || count > mostEntries);
    });
}

} // namespace tessera
