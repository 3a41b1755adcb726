// What the kernels ask of the operating system. It is compiled once, for any processor.
#pragma once

#include <stddef.h>

constexpr size_t SCRATCH_BYTES = 4 << 20;

// SCRATCH_BYTES that belong to this thread until it ends, or null if there is no memory.
float* threadScratch();

// Asks for huge pages under n elements of an array. It is only advice, and changes no value.
void useHugePages(const float* array, int offset, int n);

int secondLevelCacheBytes();
