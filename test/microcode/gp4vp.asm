!!NVvp4.0
# A hand-written program is printed with plain registers, and printing that again changes nothing.
# RUN: facet-as %s -o %t && FileCheck --match-full-lines %s < %t
# RUN: facet-as %t | diff %t -
#program skin
#var float4x4 mvp :  : c[0], 4 : 1 : 1
#var float3 tangent : $vin.TANGENT : ATTR14 : 0 : 1
#var float scale : C7 : c[7] : -1 : 1
#var sampler2D heights :  : texunit 3 : -1 : 1
#default scale = 0.5
#column_major mvp

# CHECK:      !!NVvp4.0
# CHECK-NEXT: #vendor Facet
# CHECK:      #profile gp4vp
# CHECK-NEXT: #program skin
# CHECK-NEXT: #semantic skin.mvp
# CHECK-NEXT: #semantic scale : C7
# CHECK-NEXT: #semantic heights
# CHECK-NEXT: #var float4x4 mvp :  : c[0], 4 : 1 : 1
# CHECK-NEXT: #var float3 tangent : $vin.TANGENT : TANGENT : 0 : 1
# CHECK-NEXT: #var float scale : C7 : c[7] : -1 : 1
# CHECK-NEXT: #var sampler2D heights :  : texunit 3 : -1 : 1
# CHECK-NEXT: #const c[4] = 1 2 0 1
# CHECK-NEXT: #column_major mvp
# CHECK-NEXT: #default scale = 0.5

# Local parameters keep their numbers, and state takes the registers between them.
PARAM mvp[] = { program.local[0..3], {1, 2} };
PARAM fog = state.fog.color;
PARAM shine = state.material.front.shininess;
# CHECK-NEXT: PARAM c[8] = { program.local[0..3],
# CHECK-NEXT:   { 1, 2, 0, 1 },
# CHECK-NEXT:   state.fog.color,
# CHECK-NEXT:   state.material.shininess,
# CHECK-NEXT:   program.local[7] };

ATTRIB place = vertex.position;
OUTPUT back = result.color.back.primary;
OUTPUT sets[] = { result.texcoord[1..2] };
TEMP sum, stack[2];
INT TEMP index;
ALIAS total = sum;
TEMP RC;
# CHECK-NEXT: UINT PARAM bits0 = {0x7f800000, 0x7f800000, 0x7f800000, 0x7f800000};
# CHECK-NEXT: OUTPUT result_texcoord1_array[] = { result.texcoord[1..2] };
# CHECK-NEXT: TEMP R0;
# CHECK-NEXT: TEMP lmem1[2];
# CHECK-NEXT: TEMP R3;
# CHECK-NEXT: TEMP RC, HC;

DP4 result.position.x, mvp[0], place;
# CHECK-NEXT: DP4.F result.position.x, c[0], vertex.position;
MADR_SAT total.rg, -|vertex.attrib[14].bgra|, program.local[7].x, 0.25;
# CHECK-NEXT: MAD.F.SAT R0.xy, -|vertex.attrib[14].zyxw|, c[7].x, {0.25, 0.25, 0.25, 0.25}.x;
ADDHC1_SSAT back, fog, shine;
# CHECK-NEXT: ADDH.CC1.SSAT result.color.back, c[5], c[6];
AND index.x, vertex.id, {1, -2, 0xffffffff};
# CHECK-NEXT: AND.S R3.x, vertex.id, {1, -2, -1, 1};
TRUNC.S index.y, {1.5};
# CHECK-NEXT: TRUNC.S R3.y, {1.5, 0, 0, 1};
MOV stack[index.x + 1], mvp[index.y + 2];
# CHECK-NEXT: MOV.F lmem1[R3.x + 1], c[R3.y + 2];
MIN sets[index.x], stack[0], 1e50;
# CHECK-NEXT: MIN.F.NTC result_texcoord1_array[R3.x], lmem1[0], bits0.x;
SWZ sum, place, -z, 0, -1, x;
# CHECK-NEXT: SWZ.F R0, vertex.position, -z, 0, -1, x;
TXL sum, vertex.texcoord, texture[3], 2D, (-8, 7);
# CHECK-NEXT: TXL.F R0, vertex.texcoord[0], texture[3], 2D, (-8, 7);
REP;
SGT.CC RC.x, sum, sum.y;
IF NE.x;
BRK;
ELSE;
CONT (GT1.xyxy);
ENDIF;
DIV sum (EQ), sum, sum.w;
ENDREP;
# CHECK-NEXT: REP;
# CHECK-NEXT:   SGT.F.CC RC.x, R0, R0.y;
# CHECK-NEXT:   IF NE.x;
# CHECK-NEXT:     BRK;
# CHECK-NEXT:   ELSE;
# CHECK-NEXT:     CONT (GT1.xyxy);
# CHECK-NEXT:   ENDIF;
# CHECK-NEXT:   DIV.F R0 (EQ), R0, R0.w;
# CHECK-NEXT: ENDREP;
END
# Only comments follow the end.
# CHECK-NEXT: END
# CHECK-NEXT: # 18 instructions, 4 R-regs
