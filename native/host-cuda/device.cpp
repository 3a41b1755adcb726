#include "device.h"

#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

#include <algorithm>
#include <deque>
#include <set>
#include <vector>

namespace host_cuda {

std::recursive_mutex lock;
thread_local int context_depth = 0;
int fault = 0;
bool idle = false;

struct Stream {
    struct Piece {
        std::function<void()> work;
        Progress awaited;
    };
    bool ignores_waits;
    std::deque<Piece> queue = {};
    long done = 0;
    Progress after = {};  // what its next work comes after

    long end() const { return done + queue.size(); }
};

namespace {

constexpr size_t PAGE = 4096, ALIGNMENT = 16;
const bool SANITIZED = std::getenv("HOST_CUDA_SANITIZE");
const size_t CAPACITY = setting("HOST_CUDA_MEMORY_MB", 8192) << 20;
const size_t LIBRARY_BYTES = setting("HOST_CUDA_LIBRARY_MB", 1) << 20;
const size_t IDLE_BYTES = setting("HOST_CUDA_IDLE", 0) ? 12 << 20 : SIZE_MAX;

struct Allocation {
    Space space;
    size_t bytes;
    Progress last_use;
};

std::map<const char*, Allocation> allocations[2];
size_t used = 0;
std::vector<Allocation*> named;  // by the call that is being made
std::deque<Stream> streams;      // destroyed ones stay, since events and allocations may name them
std::set<const void*> live_streams;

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
    used += space == Space::DEVICE ? bytes : 0;
    idle |= used > IDLE_BYTES;
    char* start;
    if (SANITIZED) {
        start = static_cast<char*>(std::malloc(bytes));
    } else {
        size_t body = round_up(bytes, PAGE);
        char* pages = static_cast<char*>(mmap(nullptr, body + PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
        if (pages == MAP_FAILED || mprotect(pages, body, PROT_READ | PROT_WRITE) != 0) return nullptr;
        start = pages + body - round_up(bytes, ALIGNMENT);
    }
    if (!idle) std::memset(start, 0xFF, bytes);
    allocations[int(space)][start] = {space, bytes, {}};
    trace(space == Space::DEVICE ? "allocate" : "pin", bytes);
    return start;
}

// The driver may wait for the device here, and does not promise to.
bool release(Space space, void* start) {
    auto found = allocations[int(space)].find(static_cast<char*>(start));
    if (found == allocations[int(space)].end() || !is_finished(found->second.last_use)) return false;
    size_t bytes = found->second.bytes, body = round_up(bytes, PAGE);
    allocations[int(space)].erase(found);
    used -= space == Space::DEVICE ? bytes : 0;
    trace(space == Space::DEVICE ? "free" : "unpin", bytes);
    SANITIZED ? std::free(start) : (void)munmap(static_cast<char*>(start) + round_up(bytes, ALIGNMENT) - body, body + PAGE);
    return true;
}

size_t total_bytes() { return CAPACITY; }
size_t free_bytes() { return CAPACITY - used; }
bool library_has_room() { return free_bytes() >= LIBRARY_BYTES; }

bool holds(Space space, const void* start, size_t bytes) {
    const char* from = static_cast<const char*>(start);
    auto after = allocations[int(space)].upper_bound(from);
    if (after == allocations[int(space)].begin()) return false;
    auto& [base, allocation] = *std::prev(after);
    if (from + bytes > base + allocation.bytes) return false;
    named.push_back(&allocation);
    return true;
}

void begin_call() { named.clear(); }

Stream* create_stream() {
    streams.push_back({has_fault(streams.size() % 2 == 0 ? "wait-0" : "wait-1")});
    live_streams.insert(&streams.back());
    return &streams.back();
}

void destroy_stream(Stream* stream) { live_streams.erase(stream); }
bool is_stream(const void* handle) { return live_streams.count(handle); }

void enqueue(Stream* stream, std::function<void()> work) {
    if (idle) return;
    stream->queue.push_back({std::move(work), {}});
    for (Allocation* allocation : named) {
        for (auto [other, position] : allocation->last_use) {
            bool ordered = other == stream || other->done >= position || stream->after[other] >= position;
            if (!ordered && allocation->space == Space::DEVICE && !fault) {
                std::fprintf(stderr, "host-cuda: two streams use one allocation, and neither waits for the other\n");
                fault = LAUNCH_FAILED;
            }
        }
        allocation->last_use[stream] = stream->end();
    }
}

Progress capture(Stream* stream) {
    Progress progress = stream->after;
    progress[stream] = stream->end();
    return progress;
}

void wait_for(Stream* stream, const Progress& progress) {
    if (stream->ignores_waits) return;
    for (auto [other, position] : progress) stream->after[other] = std::max(stream->after[other], position);
    stream->queue.push_back({nullptr, progress});
}

void finish(const Progress& progress) {
    for (auto [stream, position] : progress) {
        for (; stream->done < position; stream->done++, stream->queue.pop_front()) {
            const Stream::Piece& piece = stream->queue.front();
            finish(piece.awaited);
            if (piece.work && !fault) run_guarded(piece.work);
        }
    }
}

bool is_finished(const Progress& progress) {
    return std::all_of(progress.begin(), progress.end(), [](auto part) { return part.first->done >= part.second; });
}

bool all_finished() {
    return std::all_of(streams.begin(), streams.end(), [](const Stream& stream) { return stream.queue.empty(); });
}

void trace(const char* event, size_t amount) {
    static FILE* log = std::getenv("HOST_CUDA_TRACE") ? std::fopen(std::getenv("HOST_CUDA_TRACE"), "w") : nullptr;
    if (log) std::fprintf(log, "%s %zu\n", event, amount), std::fflush(log);
}

}  // namespace host_cuda
