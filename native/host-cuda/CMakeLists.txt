# Stand-ins for NVIDIA's libraries, under their names and symbol versions. They are for tests and never shipped.
# None has a run path, so they find each other only as a user's would.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_SKIP_RPATH ON)
add_compile_options(-O2)
add_custom_target(host-cuda)

# libNAME.so.VERSION, which knows its version and links to the rest of the arguments.
function(stand_in name version)
  set(target ${name}-${version})
  add_library(${target} SHARED version.c)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} SUFFIX .so.${version} LINKER_LANGUAGE CXX
                                             LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/lib")
  target_compile_definitions(${target} PRIVATE VERSION=${version})
  target_link_options(${target} PRIVATE -Wl,--default-symver -Wl,--no-as-needed)
  target_link_libraries(${target} PRIVATE ${ARGN} ${CMAKE_DL_LIBS})
  add_dependencies(host-cuda ${target})
endfunction()

add_library(driver-code OBJECT driver.cpp device.cpp fibers.cpp)
add_library(nvrtc-code OBJECT nvrtc.cpp)
add_library(cublas-code OBJECT cublas.cpp)
add_library(cudnn-code OBJECT cudnn.cpp cudnn_convolution.cpp cudnn_rnn.cpp)
target_compile_definitions(nvrtc-code PRIVATE COMPILER="${CMAKE_CXX_COMPILER}" PRELUDE="${CMAKE_CURRENT_SOURCE_DIR}/kernel.h")

stand_in(cuda 1 driver-code)
foreach(version 12 13)
  stand_in(nvrtc-builtins ${version}.0)
  stand_in(nvrtc ${version} nvrtc-code)
  stand_in(cublasLt ${version})
  stand_in(cublas ${version} cublas-code cublasLt-${version} cuda-1)
endforeach()
foreach(version 8 9)
  stand_in(cudnn_ops ${version})
  stand_in(cudnn ${version} cudnn-code cuda-1)
endforeach()
