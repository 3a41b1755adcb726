# Stand-ins for NVIDIA's libraries, under their names and symbol versions. They are for tests and never shipped.
function(stand_in name version folder)
  add_library(${name} SHARED ${ARGN})
  set_target_properties(${name} PROPERTIES SOVERSION ${version} LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/${folder}")
  target_compile_options(${name} PRIVATE -O2)
  target_link_options(${name} PRIVATE -Wl,--default-symver)
endfunction()

stand_in(cuda 1 lib driver.cpp device.cpp fibers.cpp)
stand_in(nvrtc 12 lib nvrtc.cpp)
stand_in(cublas 12 lib cublas.cpp)
stand_in(cudnn 8 cudnn cudnn.cpp cudnn_convolution.cpp cudnn_rnn.cpp)

target_link_libraries(cuda PRIVATE ${CMAKE_DL_LIBS})
target_link_libraries(cublas PRIVATE cuda)
target_link_libraries(cudnn PRIVATE cuda)
target_compile_definitions(nvrtc PRIVATE COMPILER="${CMAKE_CXX_COMPILER}" PRELUDE="${CMAKE_CURRENT_SOURCE_DIR}/kernel.h")
add_custom_target(host-cuda DEPENDS cuda nvrtc cublas cudnn)
