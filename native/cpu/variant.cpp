// The kernels for one instruction set. CMake compiles this file once for each, and names the function BIND after it.
// To add a kernel: write it in a header, list it here, and declare it `static native` in the Java class, whose caller
// checks the bounds.

#include "bridge.h"
#include "product.h"

#ifdef BFLOAT16

bool BIND(JNIEnv* env) { return bind(env, JAVA_CLASS("NativeBlock$Bfloat16"), {KERNEL(pack), KERNEL(multiply)}); }

#else

#include "activations.h"
#include "cells.h"
#include "ctc.h"
#include "elements.h"
#include "filterbank.h"
#include "noise.h"
#include "norms.h"
#include "scores.h"
#include "sums.h"

bool BIND(JNIEnv* env) {
    return bind(env, JAVA_CLASS("NativeBlock$Float32"),
                {KERNEL(panelWidth), KERNEL(lineStart), KERNEL(pack), KERNEL(multiply), KERNEL(stream)}) &&
           bind(env, JAVA_CLASS("NativeLoops$Jni"),
                {KERNEL(affine), KERNEL(map), KERNEL(zip), KERNEL(addScaled), KERNEL(addProduct), KERNEL(flush),
                 KERNEL(dropout), KERNEL(adam), KERNEL(blend), KERNEL(dot), KERNEL(sum), KERNEL(max), KERNEL(softmax),
                 KERNEL(dotRows), KERNEL(addRows), KERNEL(addToRows), KERNEL(addNoise),
                 KERNEL(useHugePages)}) &&
           bind(env, JAVA_CLASS("NativeCellLoops$Jni"),
                {KERNEL(lstmAdvance), KERNEL(lstmRetreat), KERNEL(gruAdvance), KERNEL(gruRetreat)}) &&
           bind(env, JAVA_CLASS("NativeNormLoops$Jni"),
                {KERNEL(layerNorm), KERNEL(layerNormBackward), KERNEL(batchNorm), KERNEL(batchNormBackward)}) &&
           bind(env, JAVA_CLASS("NativeCtc$Jni"), {KERNEL(align)}) &&
           bind(env, JAVA_CLASS("CpuActivation$Jni"), {KERNEL(activate), KERNEL(activateBackward)}) &&
           bind(env, JAVA_CLASS("NativeScoreLoops$Jni"), {KERNEL(weigh), KERNEL(weighBackward)}) &&
           bind(env, JAVA_CLASS("NativeFilterbank$Jni"), {KERNEL(vectorLanes), KERNEL(meanAmplitudes)});
}

#endif
