/*
 * sort.c
 *    The radix sorts, on keys that are even, clustered or equal.
 */
#include <stdlib.h>

#include "base/sort.h"
#include "check.h"
#include "host.h"
#include "random.h"

static void
test_sort_is_stable_for_any_spread_of_keys(void)
{
    static McPair pairs[5000];
    Random random = {1};
    TestHost host;

    host_open(&host);
    for (int round = 0; round < 200; round++)
    {
        size_t count = (size_t) random_integer(&random, 0, round % 2 ? 5000 : 50);
        int least_shift = random_integer(&random, 0, 63);
        uint64_t values = 0;
        bool ordered = true;

        for (size_t i = 0; i < count; i++)
            pairs[i] =
                (McPair){random_bits(&random) >> random_integer(&random, least_shift, 63), i};
        mc_sort_pairs(&host.context, pairs, count);
        for (size_t i = 0; i < count; i++)
        {
            values += pairs[i].value - i;
            ordered &= i == 0 || pairs[i - 1].key < pairs[i].key ||
                       (pairs[i - 1].key == pairs[i].key && pairs[i - 1].value < pairs[i].value);
        }
        CHECK(ordered && values == 0);
    }
    CHECK(host_close(&host) == 0);
}

static uint64_t
draw_key(Random *random, int kind)
{
    uint64_t bits = random_bits(random);

    switch (kind)
    {
        case 0:
            return bits;
        case 1:
            return bits >> random_integer(random, 0, 63);
        case 2:
            return bits & UINT64_C(0x8001000300100003);
        default:
            return bits % 3 << 32;
    }
}

/* Each value is its element's first place, so that order and stability are one comparison. */
static void
test_sorts_are_stable_and_lose_nothing(void)
{
    const size_t counts[] = {0, 20, 21, 33, 255, 2047, 5001, 40000, 600000};
    Random random = {1};

    for (int round = 0; round < 36; round++)
    {
        size_t count = counts[round % 9];
        uint64_t *keys = malloc((3 * count + 1) * sizeof *keys), *words = keys + count;
        McPair *pairs = malloc((count + 1) * sizeof *pairs);
        bool right = true;
        TestHost host;

        for (size_t i = 0; i < count; i++)
        {
            keys[i] = draw_key(&random, round % 4);
            pairs[i] = (McPair){keys[i], i};
            words[i] = keys[i] >> 32 << 32 | i;
        }
        host_open(&host);
        mc_sort_pairs(&host.context, pairs, count);
        mc_sort_words(&host.context, words, words + count, count);
        for (size_t i = 0; i < count; i++)
        {
            right &= pairs[i].key == keys[pairs[i].value];
            right &= words[i] >> 32 == keys[(uint32_t) words[i]] >> 32;
            right &= i == 0 || words[i - 1] < words[i];
            right &= i == 0 || pairs[i - 1].key < pairs[i].key ||
                     (pairs[i - 1].key == pairs[i].key && pairs[i - 1].value < pairs[i].value);
        }
        CHECK_THAT(right, "round %d", round);

        uint64_t work = host.context.work;

        mc_sort_pairs(&host.context, pairs, count);
        mc_sort_words(&host.context, words, words + count, count);
        CHECK(host.context.work == 2 * work);
        CHECK(host_close(&host) == 0);
        free(keys);
        free(pairs);
    }
}

int
main(void)
{
    RUN(test_sort_is_stable_for_any_spread_of_keys);
    RUN(test_sorts_are_stable_and_lose_nothing);
    return check_finish();
}
