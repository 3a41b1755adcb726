#include "device.h"

#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <deque>
#include <map>

namespace host_cuda {

std::recursive_mutex lock;
thread_local int context_depth = 0;
int fault = 0;
void* stream = nullptr;

namespace {

constexpr size_t PAGE = 4096, ALIGNMENT = 16;
const bool SANITIZED = std::getenv("HOST_CUDA_SANITIZE");
const size_t CAPACITY = (std::getenv("HOST_CUDA_MEMORY_MB") ? std::atol(std::getenv("HOST_CUDA_MEMORY_MB")) : 8192L) << 20;

std::map<const char*, size_t> allocations[2];
size_t used = 0;
std::deque<std::function<void()>> queue;
long done = 0;

thread_local sigjmp_buf* volatile escape __attribute__((tls_model("initial-exec"))) = nullptr;
struct sigaction jvm_handler;

size_t round_up(size_t bytes, size_t unit) { return (bytes + unit - 1) / unit * unit; }

// The JVM uses this signal too.
void on_segv(int signal, siginfo_t* info, void* context) {
    if (escape) siglongjmp(*escape, 1);
    if (jvm_handler.sa_flags & SA_SIGINFO) return jvm_handler.sa_sigaction(signal, info, context);
    std::abort();
}

void run_guarded(const std::function<void()>& work) {
    static const bool installed = [] {
        struct sigaction ours = {};
        sigaction(SIGSEGV, nullptr, &ours);
        ours.sa_sigaction = on_segv;
        ours.sa_flags |= SA_SIGINFO;
        return sigaction(SIGSEGV, &ours, &jvm_handler) == 0;
    }();
    sigjmp_buf here;
    if (sigsetjmp(here, installed) == 0) {
        escape = &here;
        work();
    } else {
        fault = ILLEGAL_ADDRESS;
    }
    escape = nullptr;
}

}  // namespace

void* allocate(Space space, size_t bytes) {
    if (space == Space::DEVICE && used + bytes > CAPACITY) return nullptr;
    char* start;
    if (SANITIZED) {
        start = static_cast<char*>(std::malloc(bytes));
    } else {
        size_t body = round_up(bytes, PAGE);
        char* pages = static_cast<char*>(mmap(nullptr, body + PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
        if (pages == MAP_FAILED || mprotect(pages, body, PROT_READ | PROT_WRITE) != 0) return nullptr;
        start = pages + body - round_up(bytes, ALIGNMENT);
    }
    std::memset(start, 0xFF, bytes);
    allocations[int(space)][start] = bytes;
    used += space == Space::DEVICE ? bytes : 0;
    trace(space == Space::DEVICE ? "allocate" : "pin", bytes);
    return start;
}

bool release(Space space, void* start) {
    auto found = allocations[int(space)].find(static_cast<char*>(start));
    if (found == allocations[int(space)].end()) return false;
    finish(enqueued());
    size_t bytes = found->second, body = round_up(bytes, PAGE);
    allocations[int(space)].erase(found);
    used -= space == Space::DEVICE ? bytes : 0;
    trace(space == Space::DEVICE ? "free" : "unpin", bytes);
    SANITIZED ? std::free(start) : (void)munmap(static_cast<char*>(start) + round_up(bytes, ALIGNMENT) - body, body + PAGE);
    return true;
}

bool holds(Space space, const void* start, size_t bytes) {
    const char* from = static_cast<const char*>(start);
    auto after = allocations[int(space)].upper_bound(from);
    if (after == allocations[int(space)].begin()) return false;
    auto [base, size] = *std::prev(after);
    return from + bytes <= base + size;
}

void enqueue(std::function<void()> work) { queue.push_back(std::move(work)); }
long enqueued() { return done + queue.size(); }
long finished() { return done; }

void finish(long count) {
    for (; done < count; done++, queue.pop_front()) {
        if (!fault) run_guarded(queue.front());
    }
}

void trace(const char* event, size_t bytes) {
    static FILE* log = std::getenv("HOST_CUDA_TRACE") ? std::fopen(std::getenv("HOST_CUDA_TRACE"), "w") : nullptr;
    if (log) std::fprintf(log, "%s %zu\n", event, bytes), std::fflush(log);
}

}  // namespace host_cuda
