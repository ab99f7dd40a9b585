// RUN: facet-as %s -o %t && FileCheck --match-full-lines %s < %t
// RUN: facet-as %t | diff %t -
//
// Parameters:
//
//   float4x3 world;
//   int passes;
//
// Registers:
//
//   Name         Reg   Size
//   ------------ ----- ----
//   passes       i1       1
//   world        c4       3
//
    VS.3.0 /* a comment
              of two lines */
// CHECK:      vs_3_0
// CHECK:      //var int passes :  : i[1] : -1 : 1
// CHECK-NEXT: //var float4x3 world :  : c[4], 3 : -1 : 1
// CHECK:      //column_major world

defb b2, TRUE
defi i0, 4, 0, 1, 0
def c9, -1.5f, 0, 1e-3, 1.#INF ; another comment
// CHECK-NEXT: def c9, -1.5, 0, 0.001, 1e39
// CHECK-NEXT: defi i0, 4, 0, 1, 0
// CHECK-NEXT: defb b2, true

dcl_position v0
dcl_position o0
dcl_texcoord o1.xy
dcl_texcoord3 o1.zw
dcl_cube s3
// CHECK-NEXT: dcl_position0 v0
// CHECK-NEXT: dcl_position0 o0
// CHECK-NEXT: dcl_texcoord0 o1.xy
// CHECK-NEXT: dcl_texcoord3 o1.zw
// CHECK-NEXT: dcl_cube s3

m4x3 o0.xyz, v0, c4
// CHECK-NEXT: m4x3 o0.xyz, v0, c4
mova a0.xy, v0.zw
add_sat r0, -c2[a0.y + 1]_abs.xy, v0.a_abs
// CHECK-NEXT: mova a0.xy, v0.zwww
// CHECK-NEXT: add_sat r0, -c_abs[a0.y + 3].xyyy, v0_abs.w
setp_ge p0, r0, c9
(!p0.x) texldl r1, r0, s3.wzyx
// CHECK-NEXT: setp_ge p0, r0, c9
// CHECK-NEXT: (!p0.x) texldl r1, r0, s3.wzyx
loop aL, i0
mov o[aL + 1], c[aL]
breakp p0.y
rep i1
break_lt r0.x, r1.y
endrep
endloop
// CHECK-NEXT: loop aL, i0
// CHECK-NEXT:   mov o[aL + 1], c[aL]
// CHECK-NEXT:   breakp p0.y
// CHECK-NEXT:   rep i1
// CHECK-NEXT:     break_lt r0.x, r1.y
// CHECK-NEXT:   endrep
// CHECK-NEXT: endloop
if !b2
callnz l5, p0.z
endif
ret
label l5
sincos r2.xy, r0.x
ret
// CHECK-NEXT: if !b2
// CHECK-NEXT:   callnz l5, p0.z
// CHECK-NEXT: endif
// CHECK-NEXT: ret
// CHECK-NEXT: label l5
// CHECK-NEXT: sincos r2.xy, r0.x
// CHECK-NEXT: ret
// CHECK-NEXT: // 18 instructions, 3 R-regs
