// The pretend device that the stand-in libraries share: its memory, its context and its streams.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <map>
#include <mutex>

// Refuses a call as NVIDIA's library would, and says which rule it broke.
#define REQUIRE(condition, status)                                                     \
    if (!(condition)) {                                                                \
        std::fprintf(stderr, "host-cuda: %s needs %s\n", __func__, #condition);        \
        return status;                                                                 \
    }
#define LOCKED                                                      \
    std::lock_guard<std::recursive_mutex> guard(host_cuda::lock); \
    host_cuda::begin_call()

// Of the library that this is compiled into.
extern "C" __attribute__((visibility("hidden"))) const int MAJOR_VERSION;

namespace host_cuda {

inline long setting(const char* name, long otherwise) { return std::getenv(name) ? std::atol(std::getenv(name)) : otherwise; }
inline bool has_fault(const char* name) {
    const char* chosen = std::getenv("HOST_CUDA_FAULT");
    return chosen && std::strcmp(chosen, name) == 0;
}

// To the nearest number that has `dropped` fewer bits: 16 for bfloat16 and 13 for TensorFloat-32.
inline float rounded(float x, int dropped) {
    if (dropped == 0 || x != x) return x;
    uint32_t bits = __builtin_bit_cast(uint32_t, x);
    return __builtin_bit_cast(float, (bits + (1u << (dropped - 1)) - 1 + (bits >> dropped & 1)) >> dropped << dropped);
}

extern std::recursive_mutex lock;
extern thread_local int context_depth;

// The first fault of queued work. As on a GPU, it spoils every later call.
extern int fault;
constexpr int ILLEGAL_ADDRESS = 700, LAUNCH_FAILED = 719;

// Whether work is dropped, so that only the host's time is left.
extern bool idle;

enum class Space { DEVICE, PINNED };

// Fresh memory is NaN, and ends at a page that cannot be touched. Null if the device is full.
void* allocate(Space space, size_t bytes);
// False if this is no allocation, or if work that uses it may still be running.
bool release(Space space, void* start);
size_t total_bytes();
size_t free_bytes();
bool library_has_room();

// Whether a range lies within one allocation. The work that this call enqueues is taken to use that allocation.
bool holds(Space space, const void* start, size_t bytes);
inline bool on_device(const void* start, size_t floats) { return holds(Space::DEVICE, start, floats * sizeof(float)); }
void begin_call();

struct Stream;

// For each of some streams, how many pieces of its work.
using Progress = std::map<Stream*, long>;

Stream* create_stream();
void destroy_stream(Stream* stream);
bool is_stream(const void* handle);

// Work waits until the host waits for it, which is the latest that a GPU could do it. It is a fault if another stream
// has used one of its allocations on the device, and neither this stream nor the host has waited for that.
void enqueue(Stream* stream, std::function<void()> work);

// What is done once the stream has got to where it now ends.
Progress capture(Stream* stream);
void wait_for(Stream* stream, const Progress& progress);
void finish(const Progress& progress);
bool is_finished(const Progress& progress);
bool all_finished();

void trace(const char* event, size_t amount);

}  // namespace host_cuda
