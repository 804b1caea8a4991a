#include "core/platform/Allocator.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <limits>

namespace tessera::platform {

void preferHugePages(void* /*block*/, std::size_t /*bytes*/) {
    // POSIX has pages of one size.
}

// POSIX cannot tell how much memory is in use, so this counts all that there is.
double roomInMemory() {
    double room = std::numeric_limits<double>::infinity();
#ifdef _SC_PHYS_PAGES
    if (const long pages = sysconf(_SC_PHYS_PAGES); pages > 0) {
        room = static_cast<double>(pages) * static_cast<double>(sysconf(_SC_PAGESIZE));
    }
#endif
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        room = std::min(room, static_cast<double>(limit.rlim_cur));
    }
    return room;
}

} // namespace tessera::platform
