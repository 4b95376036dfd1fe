/*
 * order.c
 *    The order of a stored set's points, and the extent that a set's view carries.
 */
#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "host.h"
#include "points/store/order.h"
#include "points/store/set.h"
#include "random.h"

static int
compare_points(const void *first, const void *second)
{
    return (int) mc_point_precedes(second, first) - (int) mc_point_precedes(first, second);
}

static double
draw_field(Random *random, int kind)
{
    switch (kind)
    {
        case 0:
            return random_real(random, -5, 5);
        case 1:
            return random_integer(random, -2, 2);
        case 2:
            return ldexp(random_real(random, -1, 1), random_integer(random, -1060, 1023)) + 0.0;
        case 3:
            return random_integer(random, 0, 999) ? 1 + random_integer(random, 0, 99) * DBL_EPSILON
                                                  : 1e9;
        default:
            return 7;
    }
}

static void
test_points_are_sorted_in_place_and_into_another_array(void)
{
    const size_t counts[] = {1, 24, 25, 700, 32768, 32769, 70000};
    Random random = {1};

    for (int round = 0; round < 35; round++)
    {
        size_t count = counts[round % 7], bytes = count * sizeof(McPoint);
        McPoint *points = malloc(3 * bytes), *sorted = points + count, *expected = sorted + count;
        int kinds[] = {round % 5, random_integer(&random, 0, 4), random_integer(&random, 0, 4)};
        TestHost host;

        for (size_t i = 0; i < count; i++)
            expected[i] = points[i] =
                (McPoint){draw_field(&random, kinds[0]), draw_field(&random, kinds[1]),
                          draw_field(&random, kinds[2])};
        qsort(expected, count, sizeof *expected, compare_points);
        host_open(&host);
        mc_order_sort(&host.context, points, count, sorted);
        mc_order_sort(&host.context, points, count, points);
        for (size_t i = 0; i < 2 * count; i++)
            if (!CHECK_THAT(compare_points(&points[i], &expected[i % count]) == 0, "round %d",
                            round))
                break;
        CHECK(host_close(&host) == 0);
        free(points);
    }
}

/* A row without weight may be anywhere, and must not stretch the frame. */
static void
test_a_view_has_no_extent_once_a_row_has_no_weight(void)
{
    const McPoint rows[] = {{1, 2, 1}, {3, -4, 1}, {1e308, 0, 0}, {2, 0, 1}};
    TestHost host;
    McSet set;

    host_open(&host);
    mc_set_init(&set, (McLayout){MC_SPACE_PLAIN, 0, 0});
    for (size_t i = 0; i < 4; i++)
    {
        mc_set_make_room(&host.context, &set);
        mc_set_append(&set, rows[i]);
        mc_set_settle(&host.context, &set);

        const McExtent *extent = mc_set_view(&set).extent;

        CHECK(i < 2 ? extent && extent->high_x == rows[i].x && extent->low_y == rows[i].y
                    : !extent);
    }
    (void) host_close(&host);
}

int
main(void)
{
    RUN(test_points_are_sorted_in_place_and_into_another_array);
    RUN(test_a_view_has_no_extent_once_a_row_has_no_weight);
    return check_finish();
}
