// Turns a kernel into a static native method of Java: each pointer parameter becomes an array, held in place for the
// length of the call. Java has checked the bounds by then. A wrong signature is refused when the library loads.
#pragma once

#include <jni.h>
#include <stdint.h>

#include <initializer_list>
#include <type_traits>

namespace {

template <typename T>
constexpr char TYPE_CODE = std::is_same_v<T, void>      ? 'V'
                           : std::is_same_v<T, bool>    ? 'Z'
                           : std::is_same_v<T, int>     ? 'I'
                           : std::is_same_v<T, int64_t> ? 'J'
                           : std::is_same_v<T, float>   ? 'F'
                           : std::is_same_v<T, double>  ? 'D'
                                                        : '?';

template <typename T>
struct Argument {
    using Java = T;
    T value;
    Argument(JNIEnv*, T given) : value(given) {}
};

template <typename T>
struct Argument<T*> {
    using Java = jarray;
    JNIEnv* env;
    jarray array;
    T* value;
    Argument(JNIEnv* env, jarray array)
        : env(env), array(array), value(array ? static_cast<T*>(env->GetPrimitiveArrayCritical(array, nullptr)) : nullptr) {}
    Argument(const Argument&) = delete;
    ~Argument() {
        if (value) env->ReleasePrimitiveArrayCritical(array, (void*)value, std::is_const_v<T> ? JNI_ABORT : 0);
    }
};

struct Method {
    const char* name;
    void* function;
    char signature[64];
};

template <typename T>
char* describe(char* to) {
    if (std::is_pointer_v<T>) *to++ = '[';
    *to++ = TYPE_CODE<std::remove_const_t<std::remove_pointer_t<T>>>;
    return to;
}

template <auto KERNEL>
struct Bridge;

template <typename Result, typename... Parameters, Result (*KERNEL)(Parameters...)>
struct Bridge<KERNEL> {
    static Result JNICALL call([[maybe_unused]] JNIEnv* env, jclass, typename Argument<Parameters>::Java... arguments) {
        return KERNEL(Argument<Parameters>(env, arguments).value...);
    }

    static Method named(const char* name) {
        static_assert(2 * sizeof...(Parameters) + 4 <= sizeof Method::signature);
        Method method{name, (void*)call, "("};
        char* next = method.signature + 1;
        ((next = describe<Parameters>(next)), ...);
        *next++ = ')';
        describe<Result>(next);
        return method;
    }
};

#define KERNEL(name) Bridge<name>::named(#name)
#define JAVA_CLASS(name) "org/neuroengine/engine/internal/cpu/" name

// False if Java has no such class or method, in which case an error is on its way to the caller.
bool bind(JNIEnv* env, const char* className, std::initializer_list<Method> methods) {
    jclass type = env->FindClass(className);
    if (!type) return false;
    for (const Method& method : methods) {
        JNINativeMethod entry{const_cast<char*>(method.name), const_cast<char*>(method.signature), method.function};
        if (env->RegisterNatives(type, &entry, 1) != JNI_OK) return false;
    }
    return true;
}

}  // namespace
