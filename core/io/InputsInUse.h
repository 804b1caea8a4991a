#pragma once

#include "core/io/Overwriting.h"
#include "core/io/Project.h"

namespace tessera {

/// What any of the project's recipes names, as far as that is known without listing a folder.
void addInputsOf(const Project& project, FilesInUse& inUse);

/// What has been found in the folders of one recipe, links included.
void addInputsOf(const Prepared& loaded, FilesInUse& inUse);

} // namespace tessera
