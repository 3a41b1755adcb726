// Runs each thread of a block on a stack of its own. A warp goes as far as it can before the next one starts, which
// is what exposes a missing barrier.

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "launch.h"

// Saves the registers that a call must keep, and the stack pointer in *from; then resumes `to`.
extern "C" __attribute__((visibility("hidden"))) void switch_stack(void** from, void* to);
asm(R"(
    .pushsection .text
    .globl switch_stack
    .hidden switch_stack
switch_stack:
    push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
    mov %rsp, (%rdi)
    mov %rsi, %rsp
    pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
    pop %rax
    jmp *%rax
    .popsection
)");

namespace host_cuda {
namespace {

constexpr int WARP = 32, MAX_THREADS = 1024;
constexpr size_t STACK_BYTES = (64 << 10) + 192;  // not a multiple of the page, so the tops share no cache set
const bool REVERSE = std::getenv("HOST_CUDA_ORDER") && std::strcmp(std::getenv("HOST_CUDA_ORDER"), "reverse") == 0;

enum class State { READY, AT_EXCHANGE, AT_BARRIER, FINISHED };

struct Fiber {
    void* stack;
    State state;
    int source;
    float offered, received;
};

Fiber fibers[MAX_THREADS];
Fiber* current;
void* scheduler;
Running running;
const Entry* kernel;
void** kernel_arguments;

void pause(State state) {
    current->state = state;
    switch_stack(&current->stack, scheduler);
}

float exchange(float value, int lane) {
    current->offered = value;
    current->source = lane;
    pause(State::AT_EXCHANGE);
    return current->received;
}

void start() {
    kernel->call(&running, kernel_arguments);
    pause(State::FINISHED);
}

long ordered(long i, long count) { return REVERSE ? count - 1 - i : i; }
Dim position(long i, Dim size) { return {unsigned(i % size.x), unsigned(i / size.x % size.y), unsigned(i / size.x / size.y)}; }

// Until each lane has finished or reached a barrier. An exchange needs all 32.
bool run_warp(int first, int lanes) {
    while (true) {
        int exchanging = 0;
        for (int i = 0; i < lanes; i++) {
            int thread = first + ordered(i, lanes);
            current = &fibers[thread];
            if (current->state != State::FINISHED) {
                running.thread = position(thread, running.threads);
                switch_stack(&scheduler, current->stack);
                exchanging += current->state == State::AT_EXCHANGE;
            }
        }
        if (exchanging < WARP) return exchanging == 0;
        for (int i = first; i < first + WARP; i++) fibers[i].received = fibers[first + fibers[i].source].offered;
    }
}

// A barrier needs every thread of the block.
bool run_block(int threads) {
    static char* stacks = static_cast<char*>(
        mmap(nullptr, MAX_THREADS * STACK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    for (int i = 0; i < threads; i++) {
        void** top = reinterpret_cast<void**>(stacks + (i + 1) * STACK_BYTES);
        top[-1] = nullptr;
        top[-2] = reinterpret_cast<void*>(start);
        fibers[i] = {top - 8, State::READY, 0, 0, 0};
    }
    int warps = (threads + WARP - 1) / WARP;
    while (true) {
        for (int i = 0; i < warps; i++) {
            int first = ordered(i, warps) * WARP;
            if (!run_warp(first, std::min(WARP, threads - first))) return false;
        }
        int waiting = std::count_if(fibers, fibers + threads, [](const Fiber& f) { return f.state == State::AT_BARRIER; });
        if (waiting < threads) return waiting == 0;
    }
}

}  // namespace

bool run_grid(const Entry& entry, void** arguments, Dim blocks, Dim threads) {
    kernel = &entry;
    kernel_arguments = arguments;
    running = {{}, {}, threads, blocks, [] { pause(State::AT_BARRIER); }, exchange};
    long count = long(blocks.x) * blocks.y * blocks.z;
    for (long i = 0; i < count; i++) {
        running.block = position(ordered(i, count), blocks);
        if (!run_block(threads.x * threads.y * threads.z)) return false;
    }
    return true;
}

}  // namespace host_cuda
