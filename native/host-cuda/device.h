// The pretend device that the stand-in libraries share: its memory, its context and its stream.
#pragma once

#include <cstddef>
#include <cstdio>
#include <functional>
#include <mutex>

// Refuses a call as NVIDIA's library would, and says which rule it broke.
#define REQUIRE(condition, status)                                                     \
    if (!(condition)) {                                                                \
        std::fprintf(stderr, "host-cuda: %s needs %s\n", __func__, #condition);        \
        return status;                                                                 \
    }
#define LOCKED std::lock_guard<std::recursive_mutex> guard(host_cuda::lock)

namespace host_cuda {

extern std::recursive_mutex lock;
extern thread_local int context_depth;

// The first fault of queued work. As on a GPU, it spoils every later call.
extern int fault;
constexpr int ILLEGAL_ADDRESS = 700, LAUNCH_FAILED = 719;

enum class Space { DEVICE, PINNED };

// Fresh memory is NaN, and ends at a page that cannot be touched. Null if the device is full.
void* allocate(Space space, size_t bytes);
bool release(Space space, void* start);

// Whether a range lies within one allocation.
bool holds(Space space, const void* start, size_t bytes);
inline bool on_device(const void* start, size_t floats) { return holds(Space::DEVICE, start, floats * sizeof(float)); }

// Work waits until the host waits for it, which is the latest that a GPU could do it.
void enqueue(std::function<void()> work);
long enqueued();
long finished();
void finish(long count);

// Streams do not wait for each other, so all work must go to the one that was created.
extern void* stream;

void trace(const char* event, size_t bytes);

}  // namespace host_cuda
