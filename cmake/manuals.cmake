# Manual pages and shell completion, made from what each program prints for --help.
find_package(Python3 COMPONENTS Interpreter)
set(FACET_HOST_PROGRAM_DIR "" CACHE PATH "In a cross build, the bin folder of a native build, for the manual pages")
if(NOT Python3_FOUND)
  message(STATUS "Not making manual pages and shell completion, which need Python 3")
  return()
elseif(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR AND NOT FACET_HOST_PROGRAM_DIR)
  message(STATUS "Not making manual pages and shell completion, which in a cross build need "
                 "CMAKE_CROSSCOMPILING_EMULATOR or FACET_HOST_PROGRAM_DIR")
  return()
endif()

set(manuals ${PROJECT_BINARY_DIR}/manuals)
file(GLOB generator CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/packaging/manuals/*.py)
if(FACET_HOST_PROGRAM_DIR)
  set(bin ${FACET_HOST_PROGRAM_DIR})
  set(emulator "")
else()
  set(bin $<TARGET_FILE_DIR:facetc>)
  set(emulator ${CMAKE_CROSSCOMPILING_EMULATOR})
endif()
list(TRANSFORM emulator PREPEND --emulator=)

set(files "")
foreach(program ${FACET_PROGRAMS})
  set(outputs ${manuals}/man1/${program}.1 ${manuals}/bash/${program} ${manuals}/zsh/_${program}
              ${manuals}/fish/${program}.fish)
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/packaging/manuals/generate.py ${emulator} ${bin} ${program}
            ${manuals}
    DEPENDS ${program} facetc ${generator}
    COMMENT "Generating the manual page and shell completion of ${program}"
    VERBATIM)
  list(APPEND files ${outputs})

  set(component Tools)
  if(program STREQUAL "facetc")
    set(component Compiler)
  endif()
  set(share ${CMAKE_INSTALL_DATADIR})
  install(FILES ${manuals}/man1/${program}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT ${component})
  install(FILES ${manuals}/bash/${program} DESTINATION ${share}/bash-completion/completions COMPONENT ${component})
  install(FILES ${manuals}/zsh/_${program} DESTINATION ${share}/zsh/site-functions COMPONENT ${component})
  install(FILES ${manuals}/fish/${program}.fish DESTINATION ${share}/fish/vendor_completions.d COMPONENT ${component})
endforeach()
add_custom_target(facet-manuals ALL DEPENDS ${files})
