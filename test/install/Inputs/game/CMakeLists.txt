cmake_minimum_required(VERSION 3.22)
project(Game C)
find_package(Facet 0.1 REQUIRED)

set(LEVEL 2 CACHE STRING "")
facet_add_shaders(shaders SOURCES "shaders/deep water.cg" ENTRIES vertex PROFILES arbvp1 glslv
                  INCLUDE_DIRECTORIES "shaders/common files" DEFINES LEVEL=${LEVEL})
facet_add_shaders(shaders SOURCES "shaders/deep water.cg" ENTRIES pixel PROFILES ps_2_0 BYTECODE HEADER REFLECTION
                  INCLUDE_DIRECTORIES "$<1:${PROJECT_SOURCE_DIR}/shaders/common files>" DEFINES "$<1:LEVEL=1;UNUSED>")
facet_add_shaders(shaders SOURCES shaders/sky.cg PROFILES arbfp1 DEFINES "$<0:NIGHT>")
facet_add_shaders(shaders SOURCES shaders/sky.cg PROFILES arbfp1 DEFINES "NIGHT=float4(0, 0, 0.25, 1)" SUFFIX _night)

add_executable(game game.c)
target_link_libraries(game PRIVATE shaders Facet::facet)
add_executable(old-game old_game.c)
target_link_libraries(old-game PRIVATE Facet::Cg)
