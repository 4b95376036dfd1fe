/*
 * clique.c
 *    Cliques of centres, and the search that takes their prices off a shape.
 */
#include <stdlib.h>

#include "check.h"
#include "stage.h"

#define KINDS 8
#define CORNERS 40
#define SAMPLES 64

/* Every kind of shape, with a distance, without overlap, or both. */
static McRequest
spaced_request(int kind, const McPoint *points, size_t count)
{
    static McVertex oval[CORNERS];
    const McTemplate cap = {
        .kind = MC_CAP, .radius = 55e3, .equatorial_radius = 6378137, .polar_radius = 6356752.3};
    const McTemplate box = {.kind = MC_BOX, .width = 1.3, .height = 0.7};
    const McTemplate polygon = {.kind = MC_POLYGON, .vertices = oval, .vertex_count = CORNERS};
    const McTemplate shapes[KINDS] = {unit_circle,   box,     box, unit_triangle,
                                      unit_triangle, polygon, cap, cap};
    const double distances[KINDS] = {1.7, 0, 1.9, 0, 1.5, 0, 2e5, 4e6};
    McRequest request = stage_request(points, count, shapes[kind], 0);

    for (int i = 0; i < CORNERS; i++)
    {
        double angle = 360 * MC_RADIANS * i / CORNERS;

        oval[i] = (McVertex){0.7 * cos(angle) + 0.2 * sin(angle), 0.4 * sin(angle)};
    }
    request.rules = (McRuleSet){.min_distance = distances[kind], .disjoint = kind != 4};
    return request;
}

/* The strips are moved by up to this part of their width. */
static McClique
draw_clique(const McStrips *strips, McVertex center, double shift, Random *random)
{
    McClique clique = mc_clique_around(strips, center);

    for (size_t i = 0; i < strips->count; i++)
        clique.middles[i] = 2 * strips->half[i] * random_real(random, -shift, shift);
    return clique;
}

/* The last site of the clique on a ray from its anchor. */
static McSite
edge_of(const McStrips *strips, const McClique *clique, double angle)
{
    const McShape *shape = strips->spacing->shape;
    McProjection projection = mc_projection_of_site(shape, &clique->anchor);
    McSite last = clique->anchor;
    double length = 0;

    for (int halving = 0; halving < 24; halving++)
    {
        double trial = length + ldexp(strips->spacing->reach + 1, -halving);
        McSite site =
            mc_projection_site(shape, &projection, trial * cos(angle), trial * sin(angle));

        if (mc_clique_depth(strips, clique, site.at) < 0)
            continue;
        last = site;
        length = trial;
    }
    return last;
}

static void
test_any_two_centres_of_a_clique_clash(void)
{
    const McPoint point = {1, 1, 1};
    Random random = {1};

    for (int round = 0; round < 2 * KINDS; round++)
    {
        McRequest request = spaced_request(round % KINDS, &point, 1);
        McSite edge[SAMPLES];
        int apart = 0, nearly_apart = 0;
        Stage stage;

        stage_open(&stage, &request, 1);

        const McSpacing *spacing = stage.instance->oracle.allowed.rules->spacing;
        McStrips strips = mc_strips_of(spacing);
        McClique clique =
            draw_clique(&strips, (McVertex){3, 40}, round < KINDS ? 0 : 0.03, &random);

        for (int i = 0; i < SAMPLES; i++)
            edge[i] = edge_of(&strips, &clique, 360 * MC_RADIANS * i / SAMPLES);
        for (int i = 0; i < SAMPLES; i++)
            for (int j = 0; j < i; j++)
            {
                double offset[3];

                for (int axis = 0; axis < 3; axis++)
                    offset[axis] =
                        (edge[i].at[axis] - edge[j].at[axis]) * (round == KINDS - 1 ? 1.1 : 1.01);
                apart += !mc_spacing_clash(spacing, &edge[i], &edge[j]);
                nearly_apart += mc_spacing_judge(spacing, offset, 0) == MC_WITHIN;
            }

        /* On the Earth a chord is shortened most where both ends are far to one side. */
        clique = mc_clique_around(&strips, (McVertex){3, 40});
        for (size_t i = 0; i < strips.count; i++)
            clique.middles[i] = 0.9 * strips.narrowest * strips.x[i];
        for (int i = 0; i < SAMPLES; i++)
            edge[i] = edge_of(&strips, &clique, 360 * MC_RADIANS * i / SAMPLES);
        for (int i = 0; i < SAMPLES * SAMPLES; i++)
            apart += !mc_spacing_clash(spacing, &edge[i / SAMPLES], &edge[i % SAMPLES]);
        CHECK_THAT(apart == 0, "round %d: %d pairs", round, apart);
        CHECK_THAT(round >= KINDS || nearly_apart > 0, "round %d: too narrow", round);
        stage_close(&stage);
    }
}

/* A square lattice of centres that starts in a corner of the tile. */
static void
test_a_tile_has_room_for_a_lattice(void)
{
    const McPoint point = {1, 1, 1};

    for (int step = 0; step < 40; step++)
    {
        McRequest request = stage_request(&point, 1, unit_circle, 0);
        Stage stage;

        request.rules.min_distance = 0.3 + 0.05 * step;
        stage_open(&stage, &request, 1);

        double across = floor(1 / request.rules.min_distance) + 1;
        double least = fmax(across * across, request.rules.min_distance < 1.41 ? 2 : 1);

        CHECK((double) mc_centers_a_tile(stage.instance->oracle.allowed.rules->spacing) >= least);
        stage_close(&stage);
    }
}

/* What a site holds, less the price of each clique that it is so deep inside. */
static double
net_weight(Stage *stage, const McCharges *charges, const McSite *site, double depth)
{
    double weight = stage_covered(stage, site, 1);

    for (size_t i = 0; i < charges->count; i++)
        if (mc_clique_depth(&charges->strips, &charges->cliques[i], site->at) >= depth)
            weight -= stage_weight(stage, charges->prices[i]);
    return weight;
}

/* The bound holds for centres all over the tile, and its best site pays for what it is well in. */
static size_t
check_tile(Stage *stage, const McCharges *charges, size_t tile, Random *random)
{
    const McShape *shape = stage->instance->shape;
    McQuery query = {.weighing = stage_weighing(stage, &stage->grid->exact), .tolerance = 0.001};
    McAddress address = mc_tile_address(&stage->grid->tiles, &stage->grid->cells, tile);
    McProjection projection = mc_projection_of_tile(shape, address);
    int64_t plain = mc_search(stage->problem->tree, &query, tile).bound;

    query.weighing.charges = charges;

    McFound found = mc_search(stage->problem->tree, &query, tile);

    for (int i = 0; i < SAMPLES; i++)
    {
        McSite site = mc_projection_site(shape, &projection, random_real(random, -0.5, 0.5),
                                         random_real(random, -0.5, 0.5));
        bool within = true;

        for (int axis = 0; axis < 3; axis++)
            within &= fabs(site.at[axis] - (double) address.at[axis]) < 0.5;
        CHECK(!within ||
              net_weight(stage, charges, &site, 0) <= stage_weight(stage, found.bound) + 1e-6);
    }
    CHECK(found.weight == 0 || net_weight(stage, charges, &found.site, 1.01 * charges->margin) >=
                                   stage_weight(stage, found.weight) - 0.01);
    return found.bound < plain;
}

static void
test_the_search_takes_off_the_prices(void)
{
    Random random = {2};

    for (int round = 0; round < 2 * KINDS; round++)
    {
        McPoint *points = stage_scatter(&random, 60, 2);
        McRequest request = spaced_request(round % KINDS, points, 60);
        McClique cliques[12];
        double prices[12];
        size_t lowered = 0;
        Stage stage;

        stage_open(&stage, &request, 100);

        const McSpacing *spacing = stage.instance->oracle.allowed.rules->spacing;
        McStrips strips = mc_strips_of(spacing);

        for (int i = 0; i < 12; i++)
        {
            cliques[i] = draw_clique(&strips, (McVertex){points[i].x, points[i].y}, 0.03, &random);
            prices[i] = random_real(&random, 0, 0.04) * (double) stage.grid->weight.active;
        }

        McCharges *charges = mc_charges_create(spacing, cliques, prices, 12, 0.01);

        for (size_t tile = 0; tile < stage.grid->tiles.count; tile++)
            lowered += check_tile(&stage, charges, tile, &random);
        CHECK_THAT(lowered > 0, "round %d", round);
        mc_charges_destroy(charges);
        stage_close(&stage);
        free(points);
    }
}

int
main(void)
{
    RUN(test_any_two_centres_of_a_clique_clash);
    RUN(test_a_tile_has_room_for_a_lattice);
    RUN(test_the_search_takes_off_the_prices);
    return check_finish();
}
