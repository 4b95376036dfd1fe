/*
 * random.h
 *    Seeded random numbers that are the same on every platform: Random random = {seed};
 */
#ifndef MAXCOV_TEST_RANDOM_H
#define MAXCOV_TEST_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Random
{
    uint64_t state;
} Random;

extern uint64_t random_bits(Random *random);

/* Sets each flag with even chances. */
extern void random_flags(Random *random, bool *flags, size_t count);

/* From low to high, both included. */
extern int random_integer(Random *random, int low, int high);

/* From low up to, but not including, high. */
extern double random_real(Random *random, double low, double high);

/* Bell-shaped, with mean 0 and deviation 1. */
extern double random_normal(Random *random);

/* Two arrays shuffled from equal states get the same order. */
extern void random_shuffle(Random *random, void *elements, size_t count, size_t size);

#define RANDOM_ELEMENT(random, array)                                                              \
    ((array)[random_bits(random) % (sizeof(array) / sizeof *(array))])

#endif
