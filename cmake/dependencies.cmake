find_package(LLVM 19.1 REQUIRED CONFIG HINTS /usr/lib/llvm-19)
find_package(fmt 9 REQUIRED)
find_package(Threads REQUIRED)

# The static component, since the shared libLLVM adds 15 ms to the start of every compile.
add_library(facet-llvm-support INTERFACE)
target_include_directories(facet-llvm-support SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
# Linked as files, since LLVM's own target also asks for Z3, zlib and zstd, for parts that we never call.
target_link_libraries(facet-llvm-support INTERFACE $<TARGET_FILE:LLVMSupport> $<TARGET_FILE:LLVMDemangle>
                                                   Threads::Threads ${CMAKE_DL_LIBS})

if(FACET_JIT)
  llvm_map_components_to_libnames(jit_libraries orcjit nativecodegen scalaropts)
  add_library(facet-llvm-jit INTERFACE)
  target_link_libraries(facet-llvm-jit INTERFACE ${jit_libraries})
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Relocating LLVM would double the time of a small job.
    target_link_options(facet-llvm-jit INTERFACE -no-pie)
  endif()
endif()

# Debian 12 has fmt 9 only as a shared library, which would load the shared libstdc++ too. We take just its headers,
# and support/fmt_runtime.cpp compiles the rest.
add_library(facet-fmt INTERFACE)
if(fmt_VERSION_MAJOR EQUAL 9)
  target_include_directories(facet-fmt SYSTEM INTERFACE $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
else()
  target_link_libraries(facet-fmt INTERFACE fmt::fmt)
endif()
