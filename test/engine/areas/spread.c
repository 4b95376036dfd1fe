/*
 * spread.c
 *    The cells of random polygons, against clipping in the plane and Girard's theorem on a sphere.
 */
#include "areas/spread.h"

#include <stdlib.h>
#include <string.h>

#include "areas/nesting.h"
#include "check.h"
#include "host.h"
#include "points/store/cell_table.h"
#include "random.h"
#include "recount.h"

#define CORNERS 12
#define RADIUS 6371000.0
#define PI (180 * MC_RADIANS)

typedef struct Spread
{
    TestHost host;
    McSet set;
    McAreaTally tally;
} Spread;

static void
open_spread(Spread *spread, McLayout layout)
{
    host_open(&spread->host);
    mc_set_init(&spread->set, layout);
    spread->tally = (McAreaTally){.earth = {RADIUS, RADIUS}};
}

static void
add(Spread *spread, McRegion area, double weight)
{
    mc_spread_area(&spread->host.context, &spread->set, &spread->tally, &area, weight);
}

static void
close_spread(Spread *spread)
{
    mc_set_release(&spread->host.context, &spread->set);
    CHECK(host_close(&spread->host) == 0);
}

/* The cell whose extent holds a place, to within `hair`, or NULL. */
static const McSummary *
cell_at(const Spread *spread, McVertex place, double hair)
{
    for (size_t i = 0; i < spread->set.cells->count; i++)
    {
        McExtent extent = spread->set.cells->cells[i].extent;

        if (place.x >= extent.low_x - hair && place.x <= extent.high_x + hair &&
            place.y >= extent.low_y - hair && place.y <= extent.high_y + hair)
            return &spread->set.cells->cells[i];
    }
    return NULL;
}

/* Sutherland and Hodgman's clipping, which keeps the area right for any simple ring. */
static double
area_within(const McVertex *ring, size_t count, McExtent box)
{
    McVertex own[2][16 * CORNERS];
    double limits[] = {box.low_x, box.low_y, -box.high_x, -box.high_y}, twice = 0;

    memcpy(own[0], ring, count * sizeof *ring);
    for (int side = 0; side < 4; side++)
    {
        McVertex *from = own[side % 2], *to = own[1 - side % 2];
        size_t kept = 0;

        for (size_t i = 0; i < count; i++)
        {
            McVertex a = from[i], b = from[(i + 1) % count];
            double sign = side < 2 ? 1 : -1;
            double s = sign * (side % 2 ? a.y : a.x) - limits[side];
            double t = sign * (side % 2 ? b.y : b.x) - limits[side];

            if (s >= 0)
                to[kept++] = a;
            if ((s < 0) != (t < 0))
                to[kept++] =
                    (McVertex){a.x + s / (s - t) * (b.x - a.x), a.y + s / (s - t) * (b.y - a.y)};
        }
        count = kept;
    }
    for (size_t i = 2; i < count; i++)
        twice += (own[0][i - 1].x - own[0][0].x) * (own[0][i].y - own[0][0].y) -
                 (own[0][i - 1].y - own[0][0].y) * (own[0][i].x - own[0][0].x);
    return fabs(twice) / 2;
}

/* A ring around a place, either way round. On a lattice its edges run along the cells' sides. */
static void
draw_star(Random *random, McVertex middle, double least, double most, double step, McVertex *ring)
{
    double way = random_integer(random, 0, 1) ? 2 * PI : -2 * PI;

    for (int i = 0; i < CORNERS; i++)
    {
        double out = random_real(random, least, most), turn = way * i / CORNERS;

        ring[i] = (McVertex){middle.x + out * cos(turn), middle.y + out * sin(turn)};
        if (step > 0)
            ring[i] = (McVertex){round(ring[i].x / step) * step, round(ring[i].y / step) * step};
    }
}

/* An island in a lake in a star, given in any order. */
static void
test_clipping_agrees(void)
{
    static const double sizes[] = {1, 1, 0.7, 2.5, 100}, signs[] = {1, -1, 1};
    static const McExtent everywhere = {-1e9, -1e9, 1e9, 1e9};

    for (uint64_t seed = 1; seed <= check_setting("COUNT", 60) && check_failures() == 0; seed++)
    {
        Random random = {seed};
        McVertex middle = {seed % 3 ? 0.3 : 5e5, seed % 3 ? -2 : 4e6}, rings[3][CORNERS];
        McVertex shuffled[3 * CORNERS];
        double size = RANDOM_ELEMENT(&random, sizes), whole = 0;
        Spread spread;

        draw_star(&random, middle, 9, 14, (double) (seed % 2), rings[0]);
        draw_star(&random, middle, 5, 7, (double) (seed % 2) / 2, rings[1]);
        draw_star(&random, middle, 1, 4, 0, rings[2]);
        for (size_t i = 0; i < 3; i++)
        {
            memcpy(&shuffled[(i + seed / 3) % 3 * CORNERS], rings[i], sizeof rings[i]);
            whole += signs[i] * area_within(rings[i], CORNERS, everywhere);
        }
        open_spread(&spread, (McLayout){.cell_size = size});

        McRing ends[] = {{CORNERS, false}, {24, false}, {36, false}};
        McRegion area = mc_nest_rings(&spread.host.context, &(McRegion){shuffled, ends, 3, 0});
        double found = 0;

        add(&spread, area, 1000);
        for (size_t i = 0; i < spread.set.cells->count; i++)
        {
            const McSummary *cell = &spread.set.cells->cells[i];
            double inside = 0;

            for (int ring = 0; ring < 3; ring++)
                inside += signs[ring] * area_within(rings[ring], CORNERS, cell->extent);
            CHECK_THAT(fabs(mc_sum_value(&cell->weight) - 1000 * inside / whole) < 1e-4,
                       "seed %d: cell %zu has the wrong weight", (int) seed, i);
            found += inside;
        }
        CHECK_THAT(fabs(found / whole - 1) < 1e-7, "seed %d: the extents miss some area",
                   (int) seed);
        CHECK(fabs(mc_sum_value(&spread.set.total.weight) - 1000) < 1e-12);
        mc_release(&spread.host.context, (void *) area.vertices);
        mc_release(&spread.host.context, (void *) area.rings);
        close_spread(&spread);
    }
}

static Vector
unit(Vector vector)
{
    return vector_mix(1 / sqrtl(vector_dot(vector, vector)), vector, 0, vector);
}

static double
excess(Vector a, Vector b, Vector c)
{
    return (double) (2 * atan2l(fabsl(vector_dot(a, vector_cross(b, c))),
                                1 + vector_dot(a, b) + vector_dot(b, c) + vector_dot(c, a)));
}

static void
add_triangle(Spread *spread, Vector a, Vector b, Vector c)
{
    McVertex corners[] = {place_of_vector(a), place_of_vector(b), place_of_vector(c)};

    add(spread, (McRegion){corners, &(McRing){3, false}, 1, 0}, excess(a, b, c));
}

/* With the area as the weight, no cell has more than its extent's, and two halves give the whole.
 */
static void
compare_on_sphere(const Spread *whole, const Spread *halves, double cell_area)
{
    size_t full = 0;

    for (size_t i = 0; i < whole->set.cells->count; i++)
    {
        const McSummary *cell = &whole->set.cells->cells[i];
        const McSummary *other = cell_at(halves, mc_extent_middle(cell->extent), 0);
        double weight = mc_sum_value(&cell->weight);
        double room =
            (cell->extent.high_x - cell->extent.low_x) * MC_RADIANS *
            (sin(cell->extent.high_y * MC_RADIANS) - sin(cell->extent.low_y * MC_RADIANS));

        CHECK(weight <= room + 1e-5 * cell_area);
        CHECK(fabs(weight - (other ? mc_sum_value(&other->weight) : 0)) <= 1e-5 * cell_area);
        full += weight >= room - 1e-5 * cell_area && room > cell_area / 2;
    }
    CHECK(full > 0);
}

static void
test_triangles_anywhere_on_a_sphere(void)
{
    static const McVertex middles[] = {{10, 50}, {180, 0},  {-179.9, -60},
                                       {0, 90},  {33, -90}, {0, 88}};
    static const double sizes[] = {1e-3, 0.05, 1.2};

    for (uint64_t seed = 0; seed < check_setting("COUNT", 36) && check_failures() == 0; seed++)
    {
        Random random = {seed};
        double size = sizes[seed / 6 % 3];
        Vector up = vector_of_place(middles[seed % 6]), corners[3];
        Vector east = unit(vector_cross(up, (Vector){0.3, 0.5, 0.1})),
               north = vector_cross(up, east);
        McLayout layout = {MC_SPACE_GEOGRAPHY, 4326, size * RADIUS / 9};
        Spread whole, halves;

        for (int i = 0; i < 3; i++)
        {
            double turn = (seed % 2 ? 2.1 : -2.1) * i + random_real(&random, 0, 0.6);

            corners[i] =
                unit(vector_mix(1, up, size, vector_mix(cos(turn), east, sin(turn), north)));
        }

        Vector foot = unit(vector_mix(0.4, corners[1], 0.6, corners[2]));

        open_spread(&whole, layout);
        open_spread(&halves, layout);
        add_triangle(&whole, corners[0], corners[1], corners[2]);
        add_triangle(&halves, corners[0], corners[1], foot);
        add_triangle(&halves, corners[0], corners[2], foot);
        compare_on_sphere(&whole, &halves, size * size / 81);
        for (int i = 0; i < 300; i++)
        {
            double along = random_real(&random, 0, 1), in = i % 2 ? 0 : random_real(&random, 0, 1);
            Vector edge = vector_mix(along, corners[i % 3], 1 - along, corners[(i + 1) % 3]);

            CHECK_THAT(
                cell_at(&whole,
                        place_of_vector(unit(vector_mix(1 - in, edge, in, corners[(i + 2) % 3]))),
                        1e-9),
                "seed %d: a spot is in no cell", (int) seed);
        }
        close_spread(&whole);
        close_spread(&halves);
    }
}

int
main(void)
{
    RUN(test_clipping_agrees);
    RUN(test_triangles_anywhere_on_a_sphere);
    return check_finish();
}
