// QProcess starts a program with clone(), in the parent's memory. ThreadSanitizer takes that for a fork. GCC 12's
// then stops seeing the parent's locks, and Clang 14's aborts. This goes past its interceptor.
#if defined(__SANITIZE_THREAD__)
#define TESSERA_THREADS_ARE_SANITIZED
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define TESSERA_THREADS_ARE_SANITIZED
#endif
#endif

#ifdef TESSERA_THREADS_ARE_SANITIZED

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
