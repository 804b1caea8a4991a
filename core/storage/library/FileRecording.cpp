#include "core/storage/library/FileRecording.h"

#include "core/platform/Processor.h"
#include "core/storage/codecs/SoundFile.h"

#include <chrono>

namespace tessera {
namespace {

/// A file's times move in ticks. A second write within the tick of the first would leave its status as it was, so
/// reading waits until that tick is over.
void awaitNextTick(const platform::FileStatus& status, const Context& context) {
    using namespace std::chrono_literals;
    // FAT counts in two seconds, and has no finer part than a hundredth.
    const std::chrono::nanoseconds tick = status.changedNs % 10'000'000 == 0 ? 2000ms : 20ms;
    const std::chrono::nanoseconds changed(status.changedNs);
    const auto age = [changed] { return std::chrono::system_clock::now().time_since_epoch() - changed; };
    while (age() >= 0ms && age() < tick) {
        context.throwIfCancelled();
        std::this_thread::sleep_for(5ms);
    }
}

bool needsSeekTable(const SoundFacts& facts) {
    return facts.seeking != Decoder::Seeking::Direct && facts.length > RangeReader::mostBlocksOfClip * samplesPerBlock;
}

std::string keyOfAnalysisData(std::uint64_t fingerprint, const Analysis& analysis) {
    return keyOfContent(fingerprint, "findings " + analysis.key);
}

/// The facts are stored with them, so that a file that was moved or renamed is not decoded again.
SharedAnalysisData storedAnalysisData(const DiskCache& disk, std::uint64_t fingerprint, const Analysis& analysis,
                                      SoundFacts& facts) {
    const std::optional<std::string> stored = disk.find(keyOfAnalysisData(fingerprint, analysis));
    if (!stored) {
        return nullptr;
    }
    ByteReader reader(*stored);
    facts = getFacts(reader);
    const auto* first = reinterpret_cast<const std::uint8_t*>(reader.rest().data());
    return share(AnalysisData(first, first + reader.rest().size()));
}

std::string keyOfSeekTable(std::uint64_t fingerprint) {
    return keyOfContent(fingerprint, "seek table");
}

template <typename Value>
std::vector<Value> valuesIn(const std::string& bytes) {
    std::vector<Value> values(bytes.size() / sizeof(Value));
    bytes.copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(Value));
    return values;
}

struct Yield {
    WholeReading reading;
    SharedAnalysisData analysisData;
    SharedSound sound;
};

/// Decodes the file once for all that is wished, and stores what may be used again.
Yield readThrough(const InputFile& file, std::uint64_t fingerprint, const FileRecording::Wishes& wishes,
                  DiskCache& disk, const Context& context) {
    // The analysis data must not depend on the thread that asks.
    const platform::FlushDenormals flush;
    std::unique_ptr<Analyser> analyser;
    SoundCollector collector(file.path());
    const auto start = [&](int rateHz, Index channels) {
        analyser = wishes.analysis != nullptr ? wishes.analysis->start(rateHz, channels) : nullptr;
        collector.start(rateHz, channels);
    };
    const auto take = [&](const Matrix& block, double fraction) {
        if (analyser) {
            analyser->take(block);
        }
        if (wishes.keepsSound) {
            collector.take(block);
        }
        if (wishes.progress) {
            wishes.progress(std::min(fraction, 1.0));
        }
    };
    Yield yield{decodeWhole(file, {start, take}, context)};
    yield.analysisData = analyser ? share(analyser->finish()) : nullptr;
    yield.sound = wishes.keepsSound ? share(collector.finish()) : nullptr;
    WholeReading& reading = yield.reading;
    reading.repeatable = reading.repeatable && file.handle().status() == file.status();
    if (reading.repeatable && analyser) {
        ByteWriter head;
        putFacts(head, reading.facts);
        disk.put(keyOfAnalysisData(fingerprint, *wishes.analysis),
                 {head.bytes(), asBytes<std::uint8_t>(*yield.analysisData)});
    }
    if (reading.repeatable && needsSeekTable(reading.facts)) {
        ByteWriter table;
        table.put(asBytes<std::int64_t>(reading.table.points), asBytes<std::uint64_t>(reading.table.checksums));
        disk.put(keyOfSeekTable(fingerprint), {table.bytes()});
    }
    return yield;
}

FileError changedMeanwhile(const std::string& path) {
    return {path, "it has changed while it was in use", "Try again."};
}

} // namespace

FileRecording::FileRecording(std::string path, FileRecord record, std::shared_ptr<LibraryStores> stores)
    : path_(std::move(path)), record_(std::move(record)), stores_(std::move(stores)), status_(record_.status) {}

FileRecording::Scanned FileRecording::scan(const std::filesystem::path& path, const Wishes& wishes,
                                           const std::shared_ptr<LibraryStores>& stores, const Context& context) {
    const InputFile file(path);
    awaitNextTick(file.status(), context);
    Scanned scanned{{file.status()}};
    FileRecord& record = scanned.record;
    Yield yield;
    try {
        record.fingerprint = file.fingerprint(context);
        if (wishes.analysis != nullptr && !wishes.keepsSound) {
            yield.analysisData =
                storedAnalysisData(stores->disk, record.fingerprint, *wishes.analysis, yield.reading.facts);
        }
        if (!yield.analysisData) {
            yield = readThrough(file, record.fingerprint, wishes, stores->disk, context);
        }
    } catch (const NotSound& refusal) {
        record.refusal = refusal.cause;
        return scanned;
    }
    record.facts = yield.reading.facts;
    scanned.recording = std::make_shared<const FileRecording>(path.string(), record, stores);
    scanned.sound = yield.sound;
    scanned.lasting = yield.reading.repeatable;
    if (yield.analysisData) {
        scanned.recording->hold(*wishes.analysis, yield.analysisData);
    }
    if (needsSeekTable(record.facts) && !yield.reading.table.checksums.empty()) {
        scanned.recording->seekTable_.get([&yield] { return std::move(yield.reading.table); });
    }
    return scanned;
}

InputFile FileRecording::openUnchanged(const Context& context) const {
    InputFile file(path_);
    if (const std::lock_guard lock(mutex_); file.status() == status_) {
        return file;
    }
    // A backup or a change of permissions alters the status too.
    if (file.bytes() != record_.status.bytes || file.fingerprint(context) != record_.fingerprint) {
        throw changedMeanwhile(path_);
    }
    const std::lock_guard lock(mutex_);
    status_ = file.status();
    return file;
}

void FileRecording::requireUnchanged(const InputFile& file) const {
    const platform::FileStatus now = file.handle().status();
    if (now.modifiedNs != file.status().modifiedNs || now.bytes != file.bytes()) {
        throw changedMeanwhile(path_);
    }
}

Sound FileRecording::decode(Range samples, const Context& context) const {
    const InputFile file = openUnchanged(context);
    Sound sound{rateHz(), RangeReader(file, record_, *stores_, context).exactly(samples)};
    requireUnchanged(file);
    return sound;
}

Matrix FileRecording::read(Range samples, const Context& context) const {
    if (samples.begin > samples.end || samples.end > length()) {
        throw std::out_of_range("The range lies outside the recording.");
    }
    // The system's own cache of files serves uncompressed sound as well as a memory of blocks would.
    if (samples.size() > 0 && record_.facts.seeking == Decoder::Seeking::Direct) {
        return decode(samples, context).samples;
    }
    Matrix result = unfilledMatrix(samples.size(), channels());
    // A long range goes in stretches, so that it is not held twice.
    constexpr Index blocksAtOnce = 32;
    for (Index done = samples.begin; done < samples.end;) {
        const Index first = done / samplesPerBlock;
        std::vector<SharedMatrix> blocks(
            std::min(blocksAtOnce, divideRoundingUp(samples.end, samplesPerBlock) - first));
        for (Index number = 0; number < blocks.size(); ++number) {
            blocks[number] = stores_->blocks.find({fingerprint(), first + number});
        }
        if (std::ranges::count(blocks, SharedMatrix()) > 0) {
            decodeBlocks(first, blocks, context);
        }
        for (const SharedMatrix& block : blocks) {
            const Index row = done % samplesPerBlock;
            const Index count = std::min(block->n_rows - row, samples.end - done);
            result.rows(done - samples.begin, done - samples.begin + count - 1) = block->rows(row, row + count - 1);
            done += count;
        }
    }
    return result;
}

void FileRecording::decodeBlocks(Index first, std::vector<SharedMatrix>& blocks, const Context& context) const {
    const InputFile file = openUnchanged(context);
    RangeReader reader(file, record_, *stores_, context);
    const auto keep = [&](Index number, Matrix samples) {
        requireUnchanged(file);
        const SharedMatrix block = share(std::move(samples));
        stores_->blocks.put({fingerprint(), number}, block);
        if (Range{first, first + blocks.size()}.contains(number)) {
            blocks[number - first] = block;
        }
    };
    if (!needsSeekTable(record_.facts)) {
        const Matrix clip = reader.exactly({0, length()});
        for (Index row = 0; row < length(); row += samplesPerBlock) {
            keep(row / samplesPerBlock, clip.rows(row, std::min(row + samplesPerBlock, length()) - 1));
        }
        return;
    }
    const auto table = seekTable_.get([&] { return findSeekTable(file, context); });
    for (Index number = first; number < first + blocks.size(); ++number) {
        if (!blocks[number - first]) {
            keep(number, reader.block(number, *table));
        }
    }
}

SeekTable FileRecording::findSeekTable(const InputFile& file, const Context& context) const {
    const std::optional<std::string> stored = stores_->disk.find(keyOfSeekTable(fingerprint()));
    if (!stored) {
        return readThrough(file, fingerprint(), {}, stores_->disk, context).reading.table;
    }
    std::string points;
    std::string checksums;
    ByteReader(*stored).get(points, checksums);
    return {valuesIn<std::int64_t>(points), valuesIn<std::uint64_t>(checksums)};
}

void FileRecording::hold(const Analysis& analysis, const SharedAnalysisData& found) const {
    const std::lock_guard lock(mutex_);
    latest_ = found;
    analysisData_[analysis.key] = found;
    std::erase_if(analysisData_, [](const auto& entry) { return entry.second.expired(); });
}

SharedAnalysisData FileRecording::knownAnalysisData(const Analysis& analysis) const {
    std::unique_lock lock(mutex_);
    const auto held = analysisData_.find(analysis.key);
    if (SharedAnalysisData found = held == analysisData_.end() ? nullptr : held->second.lock()) {
        return found;
    }
    lock.unlock();
    SoundFacts facts;
    SharedAnalysisData found = storedAnalysisData(stores_->disk, fingerprint(), analysis, facts);
    if (!found || facts.length != length()) {
        return nullptr;
    }
    hold(analysis, found);
    return found;
}

SharedAnalysisData FileRecording::analyse(const Analysis& analysis, const Progress& progress,
                                          const Context& context) const {
    const InputFile file = openUnchanged(context);
    const Yield yield = readThrough(file, fingerprint(), {&analysis, false, progress}, stores_->disk, context);
    requireUnchanged(file);
    if (yield.reading.facts.length != length()) {
        throw changedMeanwhile(path_);
    }
    hold(analysis, yield.analysisData);
    return yield.analysisData;
}

SharedAnalysisData FileRecording::analysisData(const Analysis& analysis, const Context& context) const {
    const SharedAnalysisData known = knownAnalysisData(analysis);
    return known ? known : analyse(analysis, {}, context);
}

} // namespace tessera
