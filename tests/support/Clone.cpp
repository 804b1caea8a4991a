// QProcess starts a program with clone(), in the parent's memory. GCC 12's ThreadSanitizer takes that for a fork and
// stops seeing the parent's locks. This goes past its interceptor.
#ifdef __SANITIZE_THREAD__

#include <cstdarg>
#include <sched.h>

extern "C" int __clone(int (*run)(void*), void* stack, int flags, void* argument, ...);

extern "C" int clone(int (*run)(void*), void* stack, int flags, void* argument, ...) noexcept {
    va_list rest;
    va_start(rest, argument);
    int* const processDescriptor = va_arg(rest, int*);
    va_end(rest);
    return __clone(run, stack, flags, argument, processDescriptor, nullptr, nullptr);
}

#endif
