#pragma once

#include "core/library/RecentBlocks.h"
#include "core/storage/library/FileIndex.h"

namespace tessera {

/// What the recordings of a library share, and keep alive.
struct LibraryStores {
    LibraryStores();

    DiskCache disk;
    RecentBlocks blocks;
};

/// The key in the cache of something that depends on a file's content alone.
std::string keyOfContent(std::uint64_t fingerprint, std::string_view what);

/// One visit to a known file for some of its samples. For one thread.
class RangeReader {
public:
    /// A file of no more blocks than this is always decoded from its start, and needs no seek table.
    static constexpr Index mostBlocksOfClip = 8;

    RangeReader(const InputFile& file, const FileRecord& record, LibraryStores& stores, const Context& context)
        : file_(file), record_(record), stores_(stores), context_(context) {}

    /// The very values of a reading from the start. For a compressed file that is how they are found.
    [[nodiscard]] Matrix exactly(Range samples) const;

    /// A block of a compressed file, found by seeking where that is seen to give the right values. Where the format
    /// allows no more, they are only close to them, but they depend on nothing but the file and the block's number.
    Matrix block(Index number, const SeekTable& table);

private:
    [[nodiscard]] std::unique_ptr<Decoder> open() const;
    [[nodiscard]] Index lengthOfBlock(Index number) const;
    [[nodiscard]] Matrix readInFull(BlockReader& reader, Index count) const;
    [[nodiscard]] FileError unreadable() const;
    std::optional<Matrix> bySeeking(Index number, const SeekTable& table);
    [[nodiscard]] Matrix byWayOfDisk(Index number) const;

    const InputFile& file_;
    const FileRecord& record_;
    LibraryStores& stores_;
    const Context& context_;
    /// Kept while it is known to be right, for the block that follows.
    std::optional<BlockReader> seeker_;
};

} // namespace tessera
