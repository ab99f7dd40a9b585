!!NVfp4.0
# RUN: %{exits} 1 facet-as --check %s 2>&1 | FileCheck --implicit-check-not='error F' %s

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4007: option 'ARB_fragment_coord_origin_upper_left' is not supported in profile gp4fp
OPTION ARB_fragment_coord_origin_upper_left;
TEMP t;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4004: 't' is declared twice
TEMP t;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4123: 'texture' is a reserved word
TEMP texture;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4005: an array needs at least one element
TEMP a[0];

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4001: 'UINT' repeats or contradicts an earlier modifier
INT UINT TEMP u;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4102: only a pixel program's ATTRIB has an interpolation mode
FLAT TEMP f;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4102: the size of 'p' is 3, but its bindings number 2
PARAM p[3] = { 1, 2 };

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4101: only an array can be bound to 4 vectors
PARAM m = state.matrix.mvp;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4003: there is no parameter binding 'state.light[0].colour'
PARAM s = state.light[0].colour;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4005: the range 3..1 is empty
PARAM r[] = { program.local[3..1] };

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4105: too many constant registers: the program needs 1025, and profile gp4fp has 1024
PARAM l = program.local[1024];

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4005: expected an integer, found 1.5
INT PARAM i = 1.5;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4005: -1 does not fit in an unsigned 32-bit integer
UINT PARAM n = -1;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4003: profile gp4fp has no input 'vertex.position'
ATTRIB v = vertex.position;
FLAT ATTRIB c0 = fragment.color;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4102: 'c1' gives its binding a second interpolation mode
ATTRIB c1 = fragment.color;

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4102: 'result.color[1]' needs 'OPTION ARB_draw_buffers;'
OUTPUT o = result.color[1];

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4007: buffers of single words are not supported; use BUFFER4
BUFFER b[] = { program.buffer[0] };

# CHECK: .asm:[[@LINE+1]]:{{[0-9]+}}: error F4001: options must come before all other statements
OPTION ARB_draw_buffers;
END
