# The bfloat16 kernels. They need only jni.h, which a headless JDK has though FindJNI wants more.
find_path(JNI_HEADERS jni.h HINTS "${JAVA_HOME}/include" "$ENV{JAVA_HOME}/include" PATHS /usr/lib/jvm/default-java/include)
find_path(JNI_PLATFORM_HEADERS jni_md.h HINTS "${JNI_HEADERS}" PATH_SUFFIXES linux darwin)
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mavx512bf16 HAS_AVX512_BF16)

add_custom_target(bf16)
if(JNI_HEADERS AND JNI_PLATFORM_HEADERS AND HAS_AVX512_BF16)
  add_library(neuroengine-bf16 SHARED bf16.cpp)
  target_include_directories(neuroengine-bf16 PRIVATE "${JNI_HEADERS}" "${JNI_PLATFORM_HEADERS}")
  target_compile_options(neuroengine-bf16 PRIVATE -fno-exceptions -fno-rtti)
  # Linked as C, so that the jar does not depend on the builder's C++ library.
  set_target_properties(neuroengine-bf16 PROPERTIES LINKER_LANGUAGE C LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/jni")
  add_dependencies(bf16 neuroengine-bf16)
else()
  message(STATUS "No bfloat16 kernels: they need a JDK and a compiler for AVX-512 BF16")
endif()
