/*
 * kernels_avx512.c
 *    The kernels for AVX-512: sixteen lanes at once.
 */
#include "oracle/simd/kernels.h"

#if defined(__x86_64__)

#include <immintrin.h>

#define WIDTH 16
#define KERNEL __attribute__((target("avx512f,popcnt")))

typedef float Floats __attribute__((vector_size(64)));
typedef int32_t Integers __attribute__((vector_size(64)));
typedef __mmask16 Mask;

#define at_most(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ)
#define add_where(sum, mask, term)                                                                 \
    ((Integers) _mm512_mask_add_epi32((__m512i) (sum), mask, (__m512i) (sum), (__m512i) (term)))
#define bits_of(mask) ((unsigned) (mask))
#define larger(a, b) _mm512_max_ps(a, b)
#define root(a) ((Floats) _mm512_sqrt_ps(a))

static inline KERNEL void
look_up(const McSector *sectors, Integers at, Floats normals[4])
{
    __m512 rows[4];

    /* Sixteen loads and a transposition take about half the time of four gathers. */
    for (int i = 0; i < 4; i++)
    {
        rows[i] = _mm512_castps128_ps512(_mm_loadu_ps(sectors[at[i]].normals));
        rows[i] = _mm512_insertf32x4(rows[i], _mm_loadu_ps(sectors[at[i + 4]].normals), 1);
        rows[i] = _mm512_insertf32x4(rows[i], _mm_loadu_ps(sectors[at[i + 8]].normals), 2);
        rows[i] = _mm512_insertf32x4(rows[i], _mm_loadu_ps(sectors[at[i + 12]].normals), 3);
    }

    __m512 first[2] = {_mm512_unpacklo_ps(rows[0], rows[1]), _mm512_unpacklo_ps(rows[2], rows[3])};
    __m512 last[2] = {_mm512_unpackhi_ps(rows[0], rows[1]), _mm512_unpackhi_ps(rows[2], rows[3])};

    normals[0] = _mm512_shuffle_ps(first[0], first[1], 0x44);
    normals[1] = _mm512_shuffle_ps(first[0], first[1], 0xee);
    normals[2] = _mm512_shuffle_ps(last[0], last[1], 0x44);
    normals[3] = _mm512_shuffle_ps(last[0], last[1], 0xee);
}

#include "oracle/simd/kernels_body.h"

static KERNEL size_t
select_lane(const uint32_t *list, const uint16_t *bits, size_t count, int lane, uint32_t *selected)
{
    size_t kept = 0;

    for (size_t i = 0; i < count; i += WIDTH)
    {
        __m512i wide = _mm512_cvtepu16_epi32(_mm256_loadu_si256((const __m256i *) (bits + i)));
        Mask valid = (Mask) (count - i < WIDTH ? (1U << (count - i)) - 1 : 0xffff);
        Mask mask = _mm512_mask_test_epi32_mask(valid, wide, _mm512_set1_epi32(1 << lane));

        _mm512_storeu_si512(selected + kept,
                            _mm512_maskz_compress_epi32(mask, _mm512_loadu_si512(list + i)));
        kept += (size_t) __builtin_popcount(mask);
    }
    return kept;
}

const McKernels mc_kernels_avx512 = {MC_VECTORS_AVX512, tally, weigh, select_lane, sort};

#endif
