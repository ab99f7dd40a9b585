# The one definition of the executor, compiled in each mode of simd/mode.h.
set(modes DIRECT STAGED)
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 15
   AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64")
  list(APPEND modes AVX2 AVX512)
endif()

add_library(facet-sim-kernel INTERFACE)
foreach(mode ${modes})
  string(TOLOWER facet-sim-kernel-${mode} library)
  facet_library(${library} facet-sim-simd facet-sim-state)
  target_compile_definitions(${library} PRIVATE FACET_${mode} INTERFACE FACET_HAS_${mode})
  # The interpreter's values are large, and cost less when the compiler sees through the calls between these files.
  set_target_properties(${library} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(facet-sim-kernel INTERFACE ${library})
endforeach()
