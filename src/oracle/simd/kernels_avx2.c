/*
 * kernels_avx2.c
 *    The kernels for AVX2: eight lanes at once.
 */
#include "oracle/simd/kernels.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define WIDTH 8
#define KERNEL __attribute__((target("avx2")))

typedef float Floats __attribute__((vector_size(32)));
typedef int32_t Integers __attribute__((vector_size(32)));
typedef Integers Mask;

#define at_most(a, b) ((a) <= (b))
#define add_where(sum, mask, term) ((sum) + ((mask) & (term)))
#define bits_of(mask) ((unsigned) _mm256_movemask_ps((__m256) (mask)))
#define larger(a, b) _mm256_max_ps(a, b)
#define root(a) ((Floats) _mm256_sqrt_ps(a))

#include "oracle/simd/kernels_body.h"

static KERNEL size_t
select_lane(const uint32_t *list, const uint16_t *bits, size_t count, int lane, uint32_t *selected)
{
    size_t kept = 0;

    for (size_t i = 0; i < count; i += MC_LANES)
    {
        /* With the lane's bit on top of its entry, every second byte's sign tells. */
        __m256i raised =
            _mm256_slli_epi16(_mm256_loadu_si256((const __m256i *) (bits + i)), 15 - lane);
        uint32_t mask = (uint32_t) _mm256_movemask_epi8(raised) & 0xaaaaaaaa;

        if (count - i < MC_LANES)
            mask &= (1U << 2 * (count - i)) - 1;
        for (; mask; mask &= mask - 1)
            selected[kept++] = list[i + (size_t) __builtin_ctz(mask) / 2];
    }
    return kept;
}

const McKernels mc_kernels_avx2 = {MC_VECTORS_AVX2, tally, weigh, select_lane, sort};

#endif
