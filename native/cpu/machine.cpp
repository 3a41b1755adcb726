#include "machine.h"

#include <pthread.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

namespace {

// A huge page covers the cache's sets evenly and needs one translation, so the scratch starts on one.
constexpr size_t HUGE_PAGE = 2 << 20;
constexpr size_t MAPPED_BYTES = SCRATCH_BYTES + HUGE_PAGE;

pthread_key_t mappings;
const bool hasKey = pthread_key_create(&mappings, [](void* mapping) { munmap(mapping, MAPPED_BYTES); }) == 0;

int measureCache() {
    constexpr int COMMONEST = 512 << 10;
#ifdef _SC_LEVEL2_CACHE_SIZE
    long bytes = sysconf(_SC_LEVEL2_CACHE_SIZE);
    if (bytes > 0) return bytes;
#endif
    return COMMONEST;
}

const int cacheBytes = measureCache();

}  // namespace

float* threadScratch() {
    if (!hasKey) return nullptr;
    void* mapping = pthread_getspecific(mappings);
    if (!mapping) {
        mapping = mmap(nullptr, MAPPED_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (mapping == MAP_FAILED) return nullptr;
#ifdef MADV_HUGEPAGE
        madvise(mapping, MAPPED_BYTES, MADV_HUGEPAGE);
#endif
        pthread_setspecific(mappings, mapping);
    }
    return reinterpret_cast<float*>((reinterpret_cast<uintptr_t>(mapping) + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE);
}

void useHugePages([[maybe_unused]] const float* array, [[maybe_unused]] int offset, [[maybe_unused]] int n) {
#ifdef MADV_HUGEPAGE
    constexpr int COLLAPSE = 25;  // at once and not in the background; Linux before 6.1 refuses it
    uintptr_t start = reinterpret_cast<uintptr_t>(array + offset) / HUGE_PAGE * HUGE_PAGE;
    uintptr_t end = (reinterpret_cast<uintptr_t>(array + offset + n) + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
    madvise(reinterpret_cast<void*>(start), end - start, COLLAPSE);
#endif
}

int secondLevelCacheBytes() { return cacheBytes; }
