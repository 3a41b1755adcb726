// Checks one variant of the kernels. ./run compiles it for each.

#include "product_checks.h"
#ifndef BFLOAT16
#include "layer_checks.h"
#endif

int main() {
    checkProducts();
#ifndef BFLOAT16
    checkLoops();
    checkLayers();
#endif
    std::printf("%d checks, %d failed\n", checks, failures);
    return failures > 0;
}
