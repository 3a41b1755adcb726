// libcuda: the calls of the driver API that the back end makes. A call that is not here stops the JVM with its name.

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <string>
#include <vector>

#include "device.h"
#include "launch.h"

using namespace host_cuda;

namespace {

enum { SUCCESS, INVALID_VALUE, OUT_OF_MEMORY, NOT_INITIALIZED };
enum { INVALID_DEVICE = 101, INVALID_IMAGE = 200, INVALID_CONTEXT = 201, NO_BINARY_FOR_GPU = 209, INVALID_PTX = 218 };
enum { UNSUPPORTED_PTX_VERSION = 222, INVALID_HANDLE = 400, NOT_FOUND = 500, NOT_READY = 600 };

const int DRIVER = setting("HOST_CUDA_DRIVER", 12), CAPABILITY = setting("HOST_CUDA_CAPABILITY", 80);

bool initialised = false;
int context_users = 0;

// One that has not been recorded is complete.
using Event = Progress;

std::string from_hex(const char* digits, size_t bytes) {
    auto value = [](char digit) { return digit <= '9' ? digit - '0' : digit - 'a' + 10; };
    std::string decoded(bytes, 0);
    for (size_t i = 0; i < bytes; i++) decoded[i] = value(digits[2 * i]) * 16 + value(digits[2 * i + 1]);
    return decoded;
}

}  // namespace

#define IN_CONTEXT                                                    \
    LOCKED;                                                           \
    REQUIRE(context_depth > 0 && context_users > 0, INVALID_CONTEXT); \
    if (fault) return fault
#define ON_STREAM(handle) \
    IN_CONTEXT;           \
    REQUIRE(is_stream(handle), INVALID_HANDLE)

extern "C" {

int cuInit(unsigned flags) {
    REQUIRE(flags == 0, INVALID_VALUE);
    initialised = true;
    return SUCCESS;
}

int cuDriverGetVersion(int* version) {
    *version = DRIVER == 12 ? 12060 : 1000 * DRIVER;
    return SUCCESS;
}

int cuDeviceTotalMem_v2(size_t* bytes, int) {
    REQUIRE(initialised, NOT_INITIALIZED);
    *bytes = total_bytes();
    return SUCCESS;
}

int cuDeviceGetCount(int* count) {
    REQUIRE(initialised, NOT_INITIALIZED);
    *count = 1;
    return SUCCESS;
}

int cuDeviceGet(int* device, int ordinal) {
    REQUIRE(initialised && ordinal == 0, INVALID_DEVICE);
    *device = 0;
    return SUCCESS;
}

int cuDeviceGetName(char* name, int length, int) {
    std::snprintf(name, length, "host stand-in, not a GPU");
    return SUCCESS;
}

int cuDeviceGetAttribute(int* value, int attribute, int) {
    constexpr int CAPABILITY_MAJOR = 75, CAPABILITY_MINOR = 76;
    REQUIRE(attribute == CAPABILITY_MAJOR || attribute == CAPABILITY_MINOR, INVALID_VALUE);
    *value = attribute == CAPABILITY_MAJOR ? CAPABILITY / 10 : CAPABILITY % 10;
    return SUCCESS;
}

int cuDevicePrimaryCtxRetain(void** context, int device) {
    LOCKED;
    REQUIRE(initialised && device == 0, INVALID_DEVICE);
    *context = &++context_users;
    return SUCCESS;
}

int cuDevicePrimaryCtxRelease_v2(int) {
    LOCKED;
    REQUIRE(context_users-- > 0, INVALID_CONTEXT);
    return SUCCESS;
}

int cuCtxPushCurrent_v2(void* context) {
    REQUIRE(context == &context_users, INVALID_CONTEXT);
    context_depth++;
    return SUCCESS;
}

int cuCtxPopCurrent_v2(void** context) {
    REQUIRE(context_depth > 0, INVALID_CONTEXT);
    context_depth--;
    if (context) *context = &context_users;
    return SUCCESS;
}

int cuStreamCreate(Stream** created, unsigned) {
    IN_CONTEXT;
    *created = create_stream();
    return SUCCESS;
}

int cuStreamSynchronize(Stream* handle) {
    ON_STREAM(handle);
    finish(capture(handle));
    return fault;
}

// It waits for the event as it is now, whatever is recorded in it later.
int cuStreamWaitEvent(Stream* handle, Event* event, unsigned flags) {
    ON_STREAM(handle);
    REQUIRE(event && flags == 0, INVALID_VALUE);
    wait_for(handle, *event);
    return SUCCESS;
}

int cuStreamDestroy_v2(Stream* handle) {
    ON_STREAM(handle);
    destroy_stream(handle);
    return SUCCESS;
}

int cuEventCreate(Event** event, unsigned) {
    IN_CONTEXT;
    *event = new Event;
    return SUCCESS;
}

int cuEventRecord(Event* event, Stream* handle) {
    ON_STREAM(handle);
    *event = capture(handle);
    return SUCCESS;
}

int cuEventQuery(Event* event) {
    IN_CONTEXT;
    return idle || is_finished(*event) ? int(SUCCESS) : NOT_READY;
}

int cuEventSynchronize(Event* event) {
    IN_CONTEXT;
    finish(*event);
    return fault;
}

int cuEventDestroy_v2(Event* event) {
    IN_CONTEXT;
    delete event;
    return SUCCESS;
}

int cuMemGetInfo_v2(size_t* free, size_t* total) {
    IN_CONTEXT;
    *free = free_bytes(), *total = total_bytes();
    return SUCCESS;
}

int cuMemAlloc_v2(void** start, size_t bytes) {
    IN_CONTEXT;
    REQUIRE(bytes > 0, INVALID_VALUE);
    return (*start = allocate(Space::DEVICE, bytes)) ? SUCCESS : OUT_OF_MEMORY;
}

int cuMemFree_v2(void* start) {
    IN_CONTEXT;
    REQUIRE(release(Space::DEVICE, start), INVALID_VALUE);
    return fault;
}

int cuMemHostAlloc(void** start, size_t bytes, unsigned) {
    IN_CONTEXT;
    return (*start = allocate(Space::PINNED, bytes)) ? SUCCESS : OUT_OF_MEMORY;
}

int cuMemFreeHost(void* start) {
    IN_CONTEXT;
    REQUIRE(release(Space::PINNED, start), INVALID_VALUE);
    return fault;
}

// Stricter than the driver, which would stage pageable memory itself and wait.
int cuMemcpyHtoDAsync_v2(void* to, const void* from, size_t bytes, Stream* handle) {
    ON_STREAM(handle);
    REQUIRE(holds(Space::DEVICE, to, bytes) && holds(Space::PINNED, from, bytes), INVALID_VALUE);
    trace("upload", bytes);
    enqueue(handle, [=] { std::memcpy(to, from, bytes); });
    return SUCCESS;
}

int cuMemcpyDtoHAsync_v2(void* to, const void* from, size_t bytes, Stream* handle) {
    ON_STREAM(handle);
    REQUIRE(holds(Space::PINNED, to, bytes) && holds(Space::DEVICE, from, bytes), INVALID_VALUE);
    trace("download", bytes);
    if (idle) std::memset(to, 0, bytes);
    enqueue(handle, [=] { std::memcpy(to, from, bytes); });
    return SUCCESS;
}

// nvrtc.cpp describes an image. Machine code runs on later cards of the same major version, and PTX on any later card.
int cuModuleLoadData(void** module, const char* image) {
    IN_CONTEXT;
    char kind[8];
    int architecture, compiler, start;
    size_t size;
    REQUIRE(std::sscanf(image, "%7s %d %d %zu;%n", kind, &architecture, &compiler, &size, &start) == 4, INVALID_IMAGE);
    bool ptx = std::strcmp(kind, "ptx") == 0;
    REQUIRE(ptx || (architecture / 10 == CAPABILITY / 10 && architecture <= CAPABILITY), NO_BINARY_FOR_GPU);
    REQUIRE(!ptx || (architecture <= CAPABILITY && image[start + 2 * size] == 0), INVALID_PTX);
    REQUIRE(compiler <= DRIVER, ptx ? int(UNSUPPORTED_PTX_VERSION) : INVALID_IMAGE);
    std::string library = ptx ? from_hex(image + start, size) : std::string(image + start, size);
    int file = memfd_create("module", MFD_CLOEXEC);  // left open, so that no later module gets its name
    REQUIRE(write(file, library.data(), size) == ssize_t(size), INVALID_IMAGE);
    *module = dlopen(("/proc/self/fd/" + std::to_string(file)).c_str(), RTLD_NOW);
    REQUIRE(*module, INVALID_IMAGE);
    return SUCCESS;
}

int cuModuleUnload(void* module) {
    IN_CONTEXT;
    REQUIRE(all_finished(), INVALID_VALUE);
    dlclose(module);
    return SUCCESS;
}

int cuModuleGetFunction(void** function, void* module, const char* name) {
    IN_CONTEXT;
    *function = dlsym(module, (std::string(name) + "_entry").c_str());
    REQUIRE(*function, NOT_FOUND);
    return SUCCESS;
}

int cuLaunchKernel(const Entry* entry, unsigned gx, unsigned gy, unsigned gz, unsigned bx, unsigned by, unsigned bz,
                   unsigned shared_bytes, Stream* handle, void** arguments, void** extra) {
    ON_STREAM(handle);
    REQUIRE(gx >= 1 && gx <= 0x7FFFFFFF && gy >= 1 && gy <= 65535 && gz >= 1 && gz <= 65535, INVALID_VALUE);
    REQUIRE(bx >= 1 && by >= 1 && bz >= 1 && bz <= 64 && long(bx) * by * bz <= entry->max_threads, INVALID_VALUE);
    REQUIRE(shared_bytes == 0 && !extra, INVALID_VALUE);
    trace("launch", gx);
    if (idle) return SUCCESS;
    std::vector<void*> values(entry->arguments);  // copied now, as the driver does
    for (int i = 0; i < entry->arguments; i++) {
        std::memcpy(&values[i], arguments[i], entry->sizes[i]);
        REQUIRE(entry->sizes[i] == 4 || holds(Space::DEVICE, values[i], 1), INVALID_VALUE);
    }
    enqueue(handle, [=]() mutable {
        std::vector<void*> pointers;
        for (void*& value : values) pointers.push_back(&value);
        if (!run_grid(*entry, pointers.data(), {gx, gy, gz}, {bx, by, bz})) fault = LAUNCH_FAILED;
    });
    return SUCCESS;
}
}
