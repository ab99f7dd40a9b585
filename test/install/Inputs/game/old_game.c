#include <Cg/cg.h>
#include <stdio.h>

int main(void) {
  CGcontext context = cgCreateContext();
  const char *source = "float4 main() : COLOR { return 1; }";
  CGprogram program = cgCreateProgram(context, CG_SOURCE, source, CG_PROFILE_ARBFP1, "main", NULL);
  puts(cgGetProgramString(program, CG_COMPILED_PROGRAM));
  cgDestroyContext(context);
  return 0;
}
