foreach(folder core simd state kernel jit engine eval diff handheld pipeline debug scene)
  add_subdirectory(${folder})
endforeach()
