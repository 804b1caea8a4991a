#include "tests/support/Allocations.h"

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <pthread.h>

namespace {

std::atomic<std::uint64_t> allocationsOfAllThreads = 0;
thread_local tessera::test::BlockingCalls callsOfThisThread;

void noteAllocation() {
    allocationsOfAllThreads.fetch_add(1, std::memory_order_relaxed);
    ++callsOfThisThread.allocations;
}

void noteFree(const volatile void* block) {
    callsOfThisThread.frees += block != nullptr ? 1 : 0;
}

} // namespace

// The C library and the linker dictate these names.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming, readability-inconsistent-*)
extern "C" {

#ifdef TESSERA_SANITIZER_ALLOCATES

// A sanitizer has replaced the allocator, and tells us of each call.
int __sanitizer_install_malloc_and_free_hooks(void (*onMalloc)(const volatile void*, std::size_t),
                                              void (*onFree)(const volatile void*));

[[gnu::constructor]] static void installAllocatorHooks() {
    __sanitizer_install_malloc_and_free_hooks(
        [](const volatile void* /*block*/, std::size_t /*bytes*/) { noteAllocation(); }, noteFree);
}

#elif defined(_WIN32)

// The linker sends our own calls here, and operator new and delete make such calls. Other libraries' are not seen.
void* __real_malloc(std::size_t bytes);
void __real_free(void* block);

void* __wrap_malloc(std::size_t bytes) {
    noteAllocation();
    return __real_malloc(bytes);
}

void __wrap_free(void* block) {
    noteFree(block);
    __real_free(block);
}

#else

// A program's own malloc takes the place of glibc's, in every library too.
void* __libc_malloc(std::size_t bytes);
void* __libc_calloc(std::size_t count, std::size_t bytes);
void* __libc_realloc(void* block, std::size_t bytes);
void* __libc_memalign(std::size_t alignment, std::size_t bytes);
void __libc_free(void* block);

void* malloc(std::size_t bytes) noexcept {
    noteAllocation();
    return __libc_malloc(bytes);
}

void* calloc(std::size_t count, std::size_t bytes) noexcept {
    noteAllocation();
    return __libc_calloc(count, bytes);
}

void* realloc(void* block, std::size_t bytes) noexcept {
    noteAllocation();
    return __libc_realloc(block, bytes);
}

void* memalign(std::size_t alignment, std::size_t bytes) noexcept {
    noteAllocation();
    return __libc_memalign(alignment, bytes);
}

void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
    return memalign(alignment, bytes);
}

int posix_memalign(void** block, std::size_t alignment, std::size_t bytes) noexcept {
    *block = memalign(alignment, bytes);
    return *block == nullptr ? ENOMEM : 0;
}

void free(void* block) noexcept {
    noteFree(block);
    __libc_free(block);
}

#endif

// The linker sends our own calls here. See --wrap in tests/CMakeLists.txt.
int __real_pthread_mutex_lock(pthread_mutex_t* mutex);
int __real_pthread_rwlock_rdlock(pthread_rwlock_t* lock);
int __real_pthread_rwlock_wrlock(pthread_rwlock_t* lock);

int __wrap_pthread_mutex_lock(pthread_mutex_t* mutex) {
    ++callsOfThisThread.locks;
    return __real_pthread_mutex_lock(mutex);
}

int __wrap_pthread_rwlock_rdlock(pthread_rwlock_t* lock) {
    ++callsOfThisThread.locks;
    return __real_pthread_rwlock_rdlock(lock);
}

int __wrap_pthread_rwlock_wrlock(pthread_rwlock_t* lock) {
    ++callsOfThisThread.locks;
    return __real_pthread_rwlock_wrlock(lock);
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming, readability-inconsistent-*)

#ifdef _WIN32
void* operator new(std::size_t bytes) {
    void* block = __wrap_malloc(bytes);
    return block != nullptr ? block : throw std::bad_alloc();
}

void operator delete(void* block) noexcept {
    __wrap_free(block);
}

void operator delete(void* block, std::size_t /*bytes*/) noexcept {
    __wrap_free(block);
}
#endif

namespace tessera::test {

std::uint64_t allocationCount() {
    return allocationsOfAllThreads;
}

std::ostream& operator<<(std::ostream& stream, const BlockingCalls& calls) {
    return stream << calls.allocations << " allocations, " << calls.frees << " frees, " << calls.locks << " locks";
}

BlockingCalls blockingCallsOf(const std::function<void()>& work) {
    const BlockingCalls before = callsOfThisThread;
    work();
    // Compilers assume that malloc changes none of a program's variables.
    std::atomic_signal_fence(std::memory_order_seq_cst);
    return {callsOfThisThread.allocations - before.allocations, callsOfThisThread.frees - before.frees,
            callsOfThisThread.locks - before.locks};
}

} // namespace tessera::test
