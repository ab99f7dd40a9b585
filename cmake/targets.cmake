include(CheckCXXSourceRuns)

function(facet_configure target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  # Structs are filled with designated initializers, which leave the other members at their defaults on purpose.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wno-missing-field-initializers
                                           $<$<BOOL:${FACET_WERROR}>:-Werror>)
  # Results must not depend on whether the host has a fused multiply-add.
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # When it optimizes, GCC 12 sees faults in plain uses of std::string and std::optional.
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-array-bounds -Wno-stringop-overflow
                                             -Wno-maybe-uninitialized)
  elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    # Through a precompiled header, Clang reports a deprecated call inside libstdc++ 12's own std::stable_sort.
    target_compile_options(${target} PRIVATE -Wno-deprecated-declarations)
  endif()
endfunction()

# Reading these takes longer than compiling most of our sources does. All libraries and programs share one copy.
set(FACET_STANDARD_HEADERS
    <algorithm> <array> <bit> <charconv> <cmath> <deque> <functional> <map> <memory> <optional> <ranges> <set> <span>
    <string> <unordered_map> <unordered_set> <variant> <vector> <fmt/core.h>
    <llvm/ADT/ArrayRef.h> <llvm/ADT/DenseMap.h> <llvm/ADT/STLExtras.h> <llvm/ADT/SmallVector.h>)
if(FACET_PCH)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cpp CONTENT "")
  add_library(facet-precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
  facet_configure(facet-precompiled)
  target_link_libraries(facet-precompiled PRIVATE facet-fmt facet-llvm-support)
  # Without a time stamp in it, ccache recognizes the header when it is made again.
  target_compile_options(facet-precompiled PRIVATE "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
  target_precompile_headers(facet-precompiled PRIVATE ${FACET_STANDARD_HEADERS})
endif()

function(facet_use_precompiled_headers target)
  if(FACET_PCH)
    target_precompile_headers(${target} REUSE_FROM facet-precompiled)
  endif()
endfunction()

# Makes a library of every source file under the current folder. The arguments are what it may use.
function(facet_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(${name} STATIC ${sources})
  facet_configure(${name})
  facet_use_precompiled_headers(${name})
  target_link_libraries(${name} PUBLIC ${ARGN})
  set_property(GLOBAL APPEND PROPERTY FACET_LIBRARIES ${name})
endfunction()

# The same for a program.
function(facet_program name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  facet_configure(${name})
  facet_use_precompiled_headers(${name})
  target_link_libraries(${name} PRIVATE ${ARGN})
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Loading shared libraries would take as long as compiling a shader.
    target_link_options(${name} PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed LINKER:--gc-sections)
  endif()
endfunction()

# Makes a shared library with a C interface, whose headers are in `include` and whose symbols `exports.map` lists.
function(facet_shared_library target name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(${target} SHARED ${sources})
  facet_configure(${target})
  target_include_directories(${target} PUBLIC include)
  facet_use_precompiled_headers(${target})
  # The precompiled headers need the last two.
  target_link_libraries(${target} PRIVATE ${ARGN} facet-fmt facet-llvm-support)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} INSTALL_RPATH $ORIGIN LINK_DEPENDS ${exports})
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports} LINKER:--as-needed LINKER:--gc-sections)
  endif()
  # Its users see the C headers, and nothing else of the source tree.
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} INTERFACE_INCLUDE_DIRECTORIES
                                             $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  add_library(Facet::${name} ALIAS ${target})
endfunction()

# Links a program that is started often and ends soon with the C library too, which saves a fifth of a small compile.
# It stays dynamic where that library has no working static form, and under sanitizers, which need the loader.
function(facet_link_statically name)
  if(NOT FACET_STATIC OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR CMAKE_CROSSCOMPILING
     OR CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    return()
  endif()
  set(CMAKE_REQUIRED_LINK_OPTIONS -static)
  set(CMAKE_REQUIRED_LIBRARIES Threads::Threads)
  check_cxx_source_runs("
    #include <thread>
    int main() { std::thread([] { try { throw 0; } catch (int) {} }).join(); }" FACET_STATIC_LINK_WORKS)
  # ANTLR and fmt must not be shared libraries either.
  if(FACET_STATIC_LINK_WORKS AND FACET_ANTLR_RUNTIME MATCHES "\\.a$" AND fmt_VERSION_MAJOR EQUAL 9)
    target_link_options(${name} PRIVATE -static)
  endif()
endfunction()
