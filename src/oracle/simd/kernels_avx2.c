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

/* Loads whole sectors and transposes them, since AVX2's gathers are slow on many processors. */
static inline KERNEL void
look_up(const McSector *sectors, Integers at, Floats normals[4])
{
    __m256 rows[4];

    for (int i = 0; i < 4; i++)
        rows[i] = _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps(sectors[at[i]].normals)),
                                       _mm_loadu_ps(sectors[at[i + 4]].normals), 1);

    __m256 first[2] = {_mm256_unpacklo_ps(rows[0], rows[1]), _mm256_unpacklo_ps(rows[2], rows[3])};
    __m256 last[2] = {_mm256_unpackhi_ps(rows[0], rows[1]), _mm256_unpackhi_ps(rows[2], rows[3])};

    normals[0] = _mm256_shuffle_ps(first[0], first[1], 0x44);
    normals[1] = _mm256_shuffle_ps(first[0], first[1], 0xee);
    normals[2] = _mm256_shuffle_ps(last[0], last[1], 0x44);
    normals[3] = _mm256_shuffle_ps(last[0], last[1], 0xee);
}

#include "oracle/simd/kernels_body.h"

/* For each mask of eight bits, the places of those that are set, four bits to a place. */
#define PLACE(mask, i) (((mask) >> (i) &1U) * (i) << 4 * __builtin_popcount((mask) % (1U << (i))))
#define PLACES_1(m)                                                                                \
    PLACE(m, 1) | PLACE(m, 2) | PLACE(m, 3) | PLACE(m, 4) | PLACE(m, 5) | PLACE(m, 6) | PLACE(m, 7)
#define PLACES_4(m) PLACES_1(m), PLACES_1((m) + 1), PLACES_1((m) + 2), PLACES_1((m) + 3)
#define PLACES_16(m) PLACES_4(m), PLACES_4((m) + 4), PLACES_4((m) + 8), PLACES_4((m) + 12)
#define PLACES_64(m) PLACES_16(m), PLACES_16((m) + 16), PLACES_16((m) + 32), PLACES_16((m) + 48)

static const uint32_t places[256] = {PLACES_64(0), PLACES_64(64), PLACES_64(128), PLACES_64(192)};

static KERNEL size_t
select_lane(const uint32_t *list, const uint16_t *bits, size_t count, int lane, uint32_t *selected)
{
    const __m256i shifts = _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28);
    const __m128i raise = _mm_cvtsi32_si128(15 - lane);
    size_t kept = 0;

    for (size_t i = 0; i < count; i += MC_LANES)
    {
        /* With the lane's bit on top of its entry, the sign tells. */
        __m256i raised = _mm256_sll_epi16(_mm256_loadu_si256((const __m256i *) (bits + i)), raise);
        uint32_t mask = (uint32_t) _mm_movemask_epi8(
            _mm_packs_epi16(_mm256_castsi256_si128(raised), _mm256_extracti128_si256(raised, 1)));

        if (count - i < MC_LANES)
            mask &= (1U << (count - i)) - 1;
        for (size_t half = 0; half < MC_LANES; half += WIDTH, mask >>= WIDTH)
        {
            __m256i order = _mm256_srlv_epi32(_mm256_set1_epi32((int) places[mask & 0xff]), shifts);
            __m256i entries = _mm256_loadu_si256((const __m256i *) (list + i + half));

            _mm256_storeu_si256((__m256i *) (selected + kept),
                                _mm256_permutevar8x32_epi32(entries, order));
            kept += (size_t) __builtin_popcount(mask & 0xff);
        }
    }
    return kept;
}

const McKernels mc_kernels_avx2 = {MC_VECTORS_AVX2, tally, weigh, select_lane, sort};

#endif
