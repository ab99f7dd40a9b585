# facet_add_shaders(), for projects that find or fetch Facet. docs/installing.md describes it.
cmake_policy(VERSION 3.22)

# Sets `result` to what runs the compiler on the machine that builds.
function(_facet_shader_compiler result)
  if(FACET_HOST_COMPILER)
    set(${result} "${FACET_HOST_COMPILER}" PARENT_SCOPE)
    return()
  endif()
  get_target_property(is_installed Facet::facetc IMPORTED)
  if(CMAKE_CROSSCOMPILING AND NOT is_installed AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    message(FATAL_ERROR "facet_add_shaders: this cross build makes a facetc that cannot run here. "
                        "Set FACET_HOST_COMPILER to the full path of one that can.")
  endif()
  set(${result} Facet::facetc PARENT_SCOPE)
endfunction()

# Makes the target, unless an earlier call has.
function(_facet_shader_target target)
  if(NOT TARGET ${target})
    add_library(${target} INTERFACE)
    set_property(TARGET ${target} PROPERTY FACET_SHADER_FOLDER "${CMAKE_CURRENT_BINARY_DIR}")
  endif()
  # CMake gives a target only the commands of its own folder.
  get_target_property(folder ${target} FACET_SHADER_FOLDER)
  if(NOT folder STREQUAL CMAKE_CURRENT_BINARY_DIR)
    message(FATAL_ERROR "facet_add_shaders: '${target}' exists, and is not a shader target of this folder.")
  endif()
endfunction()

# Appends `flag` joined to `value` to the list `flags`. A generator expression may give any number of values.
function(_facet_append_flag flag value)
  if(value MATCHES "\\$<")
    list(APPEND flags "$<$<NOT:$<STREQUAL:${value},>>:${flag}$<JOIN:${value},$<SEMICOLON>${flag}>>")
  elseif(NOT value STREQUAL "")
    list(APPEND flags "${flag}${value}")
  endif()
  set(flags "${flags}" PARENT_SCOPE)
endfunction()

# Sets `flags` to those that all programs of the caller's `arg_` variables share.
function(_facet_shader_flags)
  set(flags "")
  foreach(define IN LISTS arg_DEFINES)
    _facet_append_flag(-D "${define}")
  endforeach()
  foreach(folder IN LISTS arg_INCLUDE_DIRECTORIES)
    if(NOT folder MATCHES "^\\$<")
      cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    endif()
    _facet_append_flag(-I "${folder}")
  endforeach()
  if(arg_BYTECODE)
    list(APPEND flags -format bytecode)
  endif()
  list(APPEND flags ${arg_OPTIONS})
  set(flags "${flags}" PARENT_SCOPE)
endfunction()

# Adds the command for one program, by the caller's `compiler`, `flags` and `arg_` variables.
function(_facet_add_program target source entry profile)
  if(arg_BYTECODE)
    set(extension bin)
  elseif(profile MATCHES "^gl(sl|es)")
    set(extension glsl)
  elseif(profile MATCHES "^hlsl")
    set(extension hlsl)
  else()
    set(extension asm)
  endif()
  cmake_path(GET source STEM LAST_ONLY stem)
  set(base "${arg_OUTPUT_DIRECTORY}/${stem}_${entry}_${profile}${arg_SUFFIX}")
  set(code "${base}.${extension}")
  set(outputs "${code}")
  if(arg_HEADER)
    list(APPEND outputs "${base}.h")
    list(APPEND flags -header "${base}.h")
  endif()
  if(arg_REFLECTION)
    list(APPEND outputs "${base}.json")
    list(APPEND flags -reflect "${base}.json")
  endif()

  get_property(taken GLOBAL PROPERTY FACET_SHADER_OUTPUTS)
  foreach(output IN LISTS outputs)
    if(output IN_LIST taken)
      message(FATAL_ERROR "facet_add_shaders: two programs would write ${output}. "
                          "Give one of them a SUFFIX or another OUTPUT_DIRECTORY.")
    endif()
  endforeach()
  set_property(GLOBAL APPEND PROPERTY FACET_SHADER_OUTPUTS ${outputs})

  # Dependency files stay out of the output folder, so that it can be shipped whole.
  set(rules "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir")
  string(MD5 key "${code}")
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${arg_OUTPUT_DIRECTORY}" "${rules}"
    COMMAND "${compiler}" -profile "${profile}" -entry "${entry}" ${flags} -MD -MF "${rules}/${key}.d" -o "${code}"
            "${source}"
    DEPENDS "${source}" "${compiler}" ${arg_DEPENDS}
    DEPFILE "${rules}/${key}.d"
    COMMENT "Compiling shader ${stem}_${entry}_${profile}${arg_SUFFIX}.${extension}"
    COMMAND_EXPAND_LISTS VERBATIM)
  target_sources(${target} PRIVATE ${outputs})
  set_property(TARGET ${target} APPEND PROPERTY FACET_OUTPUTS ${outputs})
endfunction()

function(facet_add_shaders target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "BYTECODE;HEADER;REFLECTION" "OUTPUT_DIRECTORY;SUFFIX"
                        "SOURCES;PROFILES;ENTRIES;DEFINES;INCLUDE_DIRECTORIES;OPTIONS;DEPENDS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    list(GET arg_UNPARSED_ARGUMENTS 0 unknown)
    message(FATAL_ERROR "facet_add_shaders: unknown argument '${unknown}'.")
  endif()
  foreach(keyword SOURCES PROFILES)
    if("${arg_${keyword}}" STREQUAL "")
      message(FATAL_ERROR "facet_add_shaders: '${target}' needs ${keyword}.")
    endif()
  endforeach()
  if(NOT DEFINED arg_ENTRIES)
    set(arg_ENTRIES main)
  endif()
  if(NOT DEFINED arg_OUTPUT_DIRECTORY)
    # The folder cannot have just the target's name, which Ninja takes for the target.
    set(arg_OUTPUT_DIRECTORY "${target}.out")
  endif()
  if(NOT arg_OUTPUT_DIRECTORY MATCHES "^\\$<")
    cmake_path(ABSOLUTE_PATH arg_OUTPUT_DIRECTORY BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  endif()

  _facet_shader_compiler(compiler)
  _facet_shader_flags()
  _facet_shader_target(${target})
  target_include_directories(${target} INTERFACE "$<BUILD_INTERFACE:${arg_OUTPUT_DIRECTORY}>")
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    foreach(entry IN LISTS arg_ENTRIES)
      foreach(profile IN LISTS arg_PROFILES)
        _facet_add_program(${target} "${source}" "${entry}" "${profile}")
      endforeach()
    endforeach()
  endforeach()
endfunction()
