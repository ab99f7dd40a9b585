/* The interface of a Cg program, written by Facet. Do not edit. */
#ifndef FACET_move_H
#define FACET_move_H

#define move_PROFILE "vp20"

/* float4 unused, unused */
#define move_unused_REGISTER 0
#define move_unused_REGISTERS 1

/* float4x4 m */
#define move_m_REGISTER 1
#define move_m_REGISTERS 4

/* The constant registers that the program expects to hold these numbers. */
#define move_LITERAL_COUNT 1
static const struct move_LITERAL {
    int index;
    float value[4];
} move_LITERALS[] = {
    {5, {0.5f, 0.0f, 0.0f, 0.0f}},
};

/* The constant registers that the program expects to hold these bits. */
#define move_INT_LITERAL_COUNT 0
static const struct move_INT_LITERAL {
    int index;
    unsigned value[4];
} move_INT_LITERALS[] = {
    {-1, {0, 0, 0, 0}},
};

#endif
