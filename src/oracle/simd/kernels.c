/*
 * kernels.c
 *    The portable kernels, which compile to NEON or SSE2, and the choice of kernels.
 */
#include "oracle/simd/kernels.h"

#if defined(__aarch64__)
#include <arm_neon.h>
#endif

#define WIDTH 4
#define KERNEL

typedef float Floats __attribute__((vector_size(16)));
typedef int32_t Integers __attribute__((vector_size(16)));
typedef Integers Mask;

#define at_most(a, b) ((a) <= (b))
#define add_where(sum, mask, term) ((sum) + ((mask) & (term)))

static inline unsigned
bits_of(Mask mask)
{
    Integers bits = mask & (Integers){1, 2, 4, 8};

#if defined(__aarch64__)
    /* One instruction adds the lanes. The compiler would move each to a register of its own. */
    return vaddvq_u32((uint32x4_t) bits);
#else
    return (unsigned) (bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

static inline Floats
larger(Floats a, Floats b)
{
    Mask first = a > b;

    return (Floats) ((first & (Integers) a) | (~first & (Integers) b));
}

static inline Floats
root(Floats a)
{
    return (Floats){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
}

static inline void
look_up(const McSector *sectors, Integers at, Floats normals[4])
{
    for (int i = 0; i < 4; i++)
        normals[i] = (Floats){sectors[at[0]].normals[i], sectors[at[1]].normals[i],
                              sectors[at[2]].normals[i], sectors[at[3]].normals[i]};
}

#include "oracle/simd/kernels_body.h"

static size_t
select_lane(const uint32_t *list, const uint16_t *bits, size_t count, int lane, uint32_t *selected)
{
    size_t kept = 0;

    for (size_t i = 0; i < count; i++)
    {
        selected[kept] = list[i];
        kept += bits[i] >> lane & 1;
    }
    return kept;
}

static const McKernels portable = {MC_VECTORS_PORTABLE, tally, weigh, select_lane, sort};

const McKernels *
mc_kernels_choose(const McContext *context)
{
#if defined(__x86_64__)
    if (context->widest_vectors <= MC_VECTORS_AVX512 && __builtin_cpu_supports("avx512f"))
        return &mc_kernels_avx512;
    if (context->widest_vectors <= MC_VECTORS_AVX2 && __builtin_cpu_supports("avx2"))
        return &mc_kernels_avx2;
#else
    (void) context;
#endif
    return &portable;
}
