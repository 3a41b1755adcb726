// The library's one entry, for NativeLibrary.java. It is compiled for any processor, and calls into a variant only if
// this one can run it.

#include <jni.h>
#include <string.h>

bool bind_avx2(JNIEnv* env);
bool bind_avx512(JNIEnv* env);
bool bind_bf16(JNIEnv* env);
bool bind_neon(JNIEnv* env);

namespace {

bool bindIfSupported(JNIEnv* env, const char* name) {
#ifdef __x86_64__
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    [[maybe_unused]] bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                                   __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq");
#endif
#ifdef HAS_avx2
    if (!strcmp(name, "avx2")) return avx2 && bind_avx2(env);
#endif
#ifdef HAS_avx512
    if (!strcmp(name, "avx512")) return avx512 && bind_avx512(env);
#endif
#ifdef HAS_bf16
    if (!strcmp(name, "bf16")) return avx512 && __builtin_cpu_supports("avx512bf16") && bind_bf16(env);
#endif
#ifdef HAS_neon
    if (!strcmp(name, "neon")) return bind_neon(env);
#endif
    return false;
}

}  // namespace

// Binds Java's native methods to the variant of this name. False if it was not built, or if this processor lacks it.
extern "C" JNIEXPORT jboolean JNICALL Java_org_neuroengine_engine_internal_cpu_NativeLibrary_bind(JNIEnv* env, jclass, jstring variant) {
    const char* name = env->GetStringUTFChars(variant, nullptr);
    if (!name) return false;
    bool bound = bindIfSupported(env, name);
    env->ReleaseStringUTFChars(variant, name);
    return bound;
}
