#pragma once

#include "core/storage/files/Overwriting.h"
#include "core/storage/project/Project.h"

namespace tessera {

/// What any of the project's recipes names, as far as that is known without listing a folder.
void addInputsOf(const Project& project, FilesInUse& inUse);

/// What has been found in the folders of one recipe, links included.
void addInputsOf(const Prepared& loaded, FilesInUse& inUse);

} // namespace tessera
