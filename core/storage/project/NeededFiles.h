#pragma once

#include "core/storage/project/Project.h"

// The files that go along with a project that is handed on, and the project that names no others.
namespace tessera {

/// For each input, the paths within it that are needed. A single file has the empty path.
using NeededFiles = std::map<std::filesystem::path, std::set<std::string>>;

/// Where each input has gone, by its former path.
using NewPlaces = std::map<std::filesystem::path, std::filesystem::path>;

enum class Need {
    /// Kept grains need only the sounds that they play.
    Playing,
    /// The solver's steps need all that it chooses among.
    Solving,
};

/// `files` lie in `folder`.
void addMembers(NeededFiles& needed, const std::filesystem::path& folder,
                const std::vector<std::filesystem::path>& files);

/// Adds what the project's recipe, takes and comparison read: nothing that is unticked, and nothing of a folder that
/// the method passes over. Throws a FileError for an input that is missing.
void addNeededFiles(NeededFiles& needed, const Project& project, Need need, const Catalogue& catalogue,
                    Context& context);

inline std::filesystem::path pathWithin(const std::filesystem::path& input, const std::string& member) {
    return member.empty() ? input : input / member;
}

/// The project with its inputs at their new places, and with no trace of any file that is not needed.
Project handedOn(Project project, const NeededFiles& needed, const NewPlaces& places);

} // namespace tessera
