#pragma once

#include "core/storage/export/daw/Multitrack.h"

// The text of a session in each format. `mediaFolder` leads from the session to its media, and is a portable name.
namespace tessera::daw {

/// A .rpp file.
std::string reaperProject(const Multitrack& multitrack, const std::string& mediaFolder);

/// A .ardour file of version 7, which later ones read too. Ardour knows where a session keeps its media.
std::string ardourSession(const Multitrack& multitrack, const std::string& name);

/// The project.xml and the metadata.xml in a .dawproject archive.
std::string dawProject(const Multitrack& multitrack, const std::string& mediaFolder);
std::string dawProjectMetadata(const std::string& title);

/// A grain list whose rows, simply added up, give the mix. The multitrack's fades must be baked.
std::string clipList(const Multitrack& multitrack, const std::string& mediaFolder);

} // namespace tessera::daw
