#pragma once

namespace tessera::ui {

/// Tells Qt where the preferences are kept, and loads the fonts that came with the program. Qt has been started.
void prepareApplication();

} // namespace tessera::ui
