/*
 * random.h
 *    A seeded generator (SplitMix64), so that a randomised search repeats exactly.
 */
#ifndef MAXCOV_BASE_RANDOM_H
#define MAXCOV_BASE_RANDOM_H

#include <stdint.h>

/* Spreads every input bit over the whole word; also serves as a hash. */
static inline uint64_t
mc_scramble(uint64_t bits)
{
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

static inline uint64_t
mc_random(uint64_t *state)
{
    return mc_scramble(*state += UINT64_C(0x9e3779b97f4a7c15));
}

/* Uniform in (0, 1). */
static inline double
mc_random_fraction(uint64_t *state)
{
    return ((double) (mc_random(state) >> 12) + 0.5) * 0x1p-52;
}

#endif
