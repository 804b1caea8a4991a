#include "core/storage/library/RangeReader.h"

#include "core/base/Text.h"

namespace tessera {

LibraryStores::LibraryStores() : blocks(static_cast<Index>(std::min(192e6, availableBytes() / 8))) {}

std::string keyOfContent(std::uint64_t fingerprint, std::string_view what) {
    return join(std::to_string(fingerprint), " ", decodingVersion(), " ", what);
}

FileError RangeReader::unreadable() const {
    context_.throwIfCancelled();
    return {file_.path(), "it could not be read a second time", "Check the disk, or clear Tessera's cache."};
}

std::unique_ptr<Decoder> RangeReader::open() const {
    std::unique_ptr<Decoder> decoder = openDecoder(record_.facts.decoder, file_);
    if (!decoder || decoder->channels() != record_.facts.channels) {
        throw unreadable();
    }
    return decoder;
}

Index RangeReader::lengthOfBlock(Index number) const {
    return std::min(samplesPerBlock, record_.facts.length - number * samplesPerBlock);
}

Matrix RangeReader::readInFull(BlockReader& reader, Index count) const {
    Matrix samples = reader.read(count, context_);
    if (samples.n_rows != count) {
        throw unreadable();
    }
    return samples;
}

Matrix RangeReader::exactly(Range samples) const {
    if (record_.facts.seeking == Decoder::Seeking::Direct) {
        BlockReader reader(open(), samples.size());
        if (!reader.seek(samples.begin, {}, context_)) {
            throw unreadable();
        }
        return readInFull(reader, samples.size());
    }
    BlockReader reader(open());
    reader.skipTo(samples.begin, context_);
    return readInFull(reader, samples.size());
}

Matrix RangeReader::block(Index number, const SeekTable& table) {
    std::optional<Matrix> found = bySeeking(number, table);
    return found ? std::move(*found) : byWayOfDisk(number);
}

std::optional<Matrix> RangeReader::bySeeking(Index number, const SeekTable& table) {
    if (record_.facts.decoder == DecoderKind::Ffmpeg) {
        return std::nullopt;
    }
    const bool onlyClose = record_.facts.seeking == Decoder::Seeking::Close;
    const Index first = number * samplesPerBlock;
    if (!seeker_ || seeker_->position() != first || onlyClose) {
        // Small reads, so that little is decoded beyond the block.
        seeker_.emplace(open(), samplesPerBlock / 8);
        if (!seeker_->seek(first, table.points, context_)) {
            seeker_.reset();
            return std::nullopt;
        }
    }
    Matrix samples = seeker_->read(lengthOfBlock(number), context_);
    if (samples.n_rows == lengthOfBlock(number) &&
        (onlyClose || (number < table.checksums.size() && checksumOfBlock(samples) == table.checksums[number]))) {
        return samples;
    }
    seeker_.reset();
    return std::nullopt;
}

Matrix RangeReader::byWayOfDisk(Index number) const {
    const auto keyOf = [this](Index block) { return keyOfContent(record_.fingerprint, join("block ", block)); };
    Matrix wanted = unfilledMatrix(lengthOfBlock(number), record_.facts.channels);
    if (const auto stored = stores_.disk.find(keyOf(number)); stored && stored->size() == bytesOf(wanted)) {
        std::memcpy(wanted.memptr(), stored->data(), stored->size());
        return wanted;
    }
    // The way from the start is long, so the blocks around this one are kept too: about three minutes of them.
    constexpr Index blocksKept = 256;
    const Index first = number / blocksKept * blocksKept;
    const Index end = std::min(first + blocksKept, divideRoundingUp(record_.facts.length, samplesPerBlock));
    BlockReader reader(open());
    reader.skipTo(first * samplesPerBlock, context_);
    bool keeping = true;
    for (Index other = first; other < end && (keeping || other <= number); ++other) {
        const Matrix samples = readInFull(reader, lengthOfBlock(other));
        keeping = keeping && file_.handle().status() == file_.status() &&
                  stores_.disk.put(keyOf(other), {asBytes<float>({samples.memptr(), samples.n_elem})});
        if (other == number) {
            wanted = samples;
        }
    }
    return wanted;
}

} // namespace tessera
