/*
 * random.c
 *    The SplitMix64 generator, for which neighbouring seeds give unrelated sequences.
 */
#include "random.h"

uint64_t
random_bits(Random *random)
{
    uint64_t bits = random->state += UINT64_C(0x9E3779B97F4A7C15);

    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

void
random_flags(Random *random, bool *flags, size_t count)
{
    uint64_t bits = 0;

    for (size_t i = 0; i < count; i++)
    {
        bits = i % 64 ? bits >> 1 : random_bits(random);
        flags[i] = bits & 1;
    }
}

int
random_integer(Random *random, int low, int high)
{
    return (int) (low + (int64_t) (random_bits(random) % (uint64_t) ((int64_t) high - low + 1)));
}

double
random_real(Random *random, double low, double high)
{
    return low + (high - low) * ((double) (random_bits(random) >> 11) * 0x1p-53);
}

/* A sum of uniform terms, since log() and cos() differ between C libraries. */
double
random_normal(Random *random)
{
    double sum = 0;

    for (int term = 0; term < 12; term++)
        sum += random_real(random, -0.5, 0.5);
    return sum;
}

void
random_shuffle(Random *random, void *elements, size_t count, size_t size)
{
    for (; count > 1; count--)
    {
        char *last = (char *) elements + (count - 1) * size;
        char *other = (char *) elements + random_bits(random) % count * size;

        for (size_t byte = 0; byte < size; byte++)
        {
            char held = last[byte];

            last[byte] = other[byte];
            other[byte] = held;
        }
    }
}
