vs_3_0
// RUN: %{exits} 1 facet-as --check %s 2>&1 | FileCheck --implicit-check-not='error F' %s
dcl_position v0
dcl_normal v1
dcl_position o0
dcl_texcoord0 o1.xy
defi i0, 256, 0, 0, 0
def c0, 0, 0, 0, 0
dcl_2d s0

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4004: the input NORMAL is declared twice
dcl_normal v2

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4004: TEXCOORD1 takes lanes of output register 1 that are declared already
dcl_texcoord1 o1.yz

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4004: constant register 0 is defined twice
def c0, 1, 1, 1, 1

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4004: sampler 0 is declared twice
dcl_cube s0

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4100: profile vs_3_0 has no instruction cmp
cmp r0, r0, r0, r0

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4100: profile vs_3_0 has no half precision
mov_pp r0, r0

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4104: add reads 2 different constant registers, and profile vs_3_0 allows 1
add r0, c0, c1

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4104: add reads 2 different input registers, and profile vs_3_0 allows 1
add r0, v0, v1

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4102: input register 5 is not declared
mov r0, v5

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4101: mov cannot write an address register
mov a0.x, r0

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4100: profile vs_3_0 cannot choose a temporary by an address register here
mov r0, r[a0.x]

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4101: sincos cannot write an output
sincos o0.x, r0.x

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4101: pow cannot write the register of its source 2
pow r0, r1.x, r0.x

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4006: source 1 of crs can have no swizzle
crs r0.xyz, r1.yzx, r2

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4006: sincos can write only the lanes .xy
sincos r0, r1.x

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4101: setp needs a comparison
setp p0, r0, r1

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4101: setp cannot have this condition
(p0) setp_lt p0, r0, r1

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4006: a predicate is read whole or by one lane
(p0.yxzw) mov r0, r1

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4102: sampler 1 is not declared
texldl r0, r0, s1

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4101: source 1 of rep cannot be a constant
rep c0
endrep

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4105: too many passes of a loop: the program needs 256, and profile vs_3_0 has 255
rep i0
endrep

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4006: if tests one lane of the predicate, as in p0.x
if p0

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4103: ret cannot stand inside a branch or a loop
ret
endif

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4103: the loop counter is used outside a loop
mov r0, c[aL]

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4103: in a program with subroutines, each part must end with ret
nop
label l0

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4103: in profile vs_3_0 a subroutine must come after its callers
call l0

// CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4003: label 9 is not defined
call l9
ret
