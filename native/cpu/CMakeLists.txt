# The CPU's kernels: one source, compiled for each instruction set that this compiler has, in one library.
include(CheckCXXCompilerFlag)

# Contraction is off so that only the fused multiply-adds that are written happen.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-exceptions -fno-rtti -Wno-psabi)
set(CMAKE_CXX_FLAGS_RELEASE -O2)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
check_cxx_compiler_flag(-fvect-cost-model=dynamic HAS_COST_MODEL)
if(HAS_COST_MODEL)
  add_compile_options(-ftree-vectorize -fvect-cost-model=dynamic)
endif()

# Only jni.h is needed, which a headless JDK has though FindJNI wants more.
find_path(JNI_HEADERS jni.h HINTS "${JAVA_HOME}/include" "$ENV{JAVA_HOME}/include" PATHS /usr/lib/jvm/default-java/include)
find_path(JNI_PLATFORM_HEADERS jni_md.h HINTS "${JNI_HEADERS}" PATH_SUFFIXES linux darwin)
if(NOT JNI_HEADERS OR NOT JNI_PLATFORM_HEADERS OR NOT UNIX)
  message(STATUS "No native CPU kernels: they need a JDK, on Linux or macOS")
  return()
endif()
include_directories("${JNI_HEADERS}" "${JNI_PLATFORM_HEADERS}")

add_library(neuroengine-cpu SHARED library.cpp machine.cpp)
# Linked as C, so that the jar does not depend on the builder's C++ library.
set_target_properties(neuroengine-cpu PROPERTIES LINKER_LANGUAGE C LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/jni")
target_link_libraries(neuroengine-cpu PRIVATE m pthread)
if(NOT APPLE)
  # A thread that ends calls the library to free its scratch, even after Java has unloaded it.
  target_link_options(neuroengine-cpu PRIVATE -Wl,-z,nodelete)
endif()

function(add_variant name lanes)
  add_library(cpu-${name} OBJECT variant.cpp)
  target_compile_definitions(cpu-${name} PRIVATE VECTOR_LANES=${lanes} BIND=bind_${name})
  target_compile_options(cpu-${name} PRIVATE ${ARGN})
  target_sources(neuroengine-cpu PRIVATE $<TARGET_OBJECTS:cpu-${name}>)
  target_compile_definitions(neuroengine-cpu PRIVATE HAS_${name})
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(AVX512 -mfma -mavx512f -mavx512vl -mavx512bw -mavx512dq)
  add_variant(avx2 8 -mfma -mavx2)
  add_variant(avx512 16 ${AVX512})
  check_cxx_compiler_flag(-mavx512bf16 HAS_AVX512_BF16)
  if(HAS_AVX512_BF16)
    add_variant(bf16 16 ${AVX512} -mavx512bf16 -DBFLOAT16)
  endif()
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  add_variant(neon 4)
endif()
