/*
 * spacing.c
 *    The bound that heeds a spacing, and the search that makes room, against every choice among a
 *    lattice of centres; and shapes that can only touch each other or a region.
 */
#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "recount.h"
#include "ruled.h"
#include "shapes/geodesic.h"
#include "stage.h"

#define MOST_CENTERS 64
#define MOST_SHAPES 4
#define ROUNDS 10

/* Centres, each with a bit for the points that it covers and for the centres that it clashes with.
 */
typedef struct Choices
{
    const McRequest *request;
    McVertex centers[MOST_CENTERS];
    uint64_t covers[MOST_CENTERS], clashes[MOST_CENTERS];
} Choices;

static int tightened;

static bool
clash(const McRequest *request, McVertex a, McVertex b)
{
    const McTemplate *shape = &request->shape;

    if (shape->kind != MC_CAP)
        return ruled_clash(request, a, b);
    return mc_geodesic_distance((McSpheroid){shape->equatorial_radius, shape->polar_radius}, a, b,
                                NULL) < request->rules.min_distance;
}

/* A lattice of 8 by 8 over the points, or 8 centres around each of the first 8. */
static void
list_choices(Choices *choices, const McRequest *request, double step, bool around)
{
    const McPoint *points = request->points.points;

    *choices = (Choices){.request = request};
    for (size_t i = 0; i < MOST_CENTERS; i++)
    {
        McPoint point = points[around && i / 8 < request->points.count ? i / 8 : 0];
        double angle = 45 * MC_RADIANS * (double) (i % 8), row = floor((double) i / 8);
        McVertex center =
            around
                ? (McVertex){point.x + step * cos(angle), point.y + step * sin(angle)}
                : (McVertex){point.x + step * ((double) (i % 8) - 4), point.y + step * (row - 4)};
        McOutline outline = outline_at(&request->shape, choices->centers[i] = center);

        for (size_t j = 0; j < request->points.count; j++)
            choices->covers[i] |= (uint64_t) outline_contains(&request->shape, &outline,
                                                              (McVertex){points[j].x, points[j].y})
                                  << j;
        for (size_t j = 0; j < i; j++)
            choices->clashes[j] |= (uint64_t) clash(request, center, choices->centers[j]) << i;
    }
}

/* The most that up to m of the open centres cover, with what is covered already. */
static double
best_choice(const Choices *choices, uint64_t open, uint64_t covered, size_t m)
{
    double best = 0;

    for (uint64_t bits = covered; bits; bits &= bits - 1)
        best += choices->request->points.points[__builtin_ctzll(bits)].weight;
    while (m > 0 && open)
    {
        int next = __builtin_ctzll(open);

        open &= open - 1;
        if (choices->covers[next] & ~covered)
            best = fmax(best, best_choice(choices, open & ~choices->clashes[next],
                                          covered | choices->covers[next], m - 1));
    }
    return best;
}

/* Column generation alone, without cliques and then with them. Every entry of its record must hold.
 */
static void
judge_the_rows(const McRequest *request, const Choices *choices)
{
    int64_t bounds[2] = {0, 0};
    Stage stage;

    stage_open(&stage, request, MOST_SHAPES);

    McRecord *record = stage.record;
    McAim aim = {stage.problem, record, stage.call.levels, record->most, mc_goal(0.02, 0), 0};

    for (int spaced = 0; record->most > 1 && spaced < 2; spaced++)
    {
        McDual dual = {.heeds_spacing = spaced};

        (void) mc_search_begin(stage.call.search, aim.m, aim.goal);
        for (int round = 0; round < ROUNDS && !mc_aim_is_met(&aim); round++)
            mc_dual_step(&dual, &aim);
        if (dual.pool)
            mc_dual_certify_anyway(&dual, &aim);
        bounds[spaced] = record->bounds[aim.m];
        mc_dual_release(&dual);
    }
    tightened += (double) bounds[1] < 0.97 * (double) bounds[0];
    for (size_t m = 1; m <= record->most; m++)
        CHECK_THAT(at_most(best_choice(choices, UINT64_MAX, 0, m),
                           stage_weight(&stage, record->bounds[m])),
                   "%zu shapes", m);
    stage_close(&stage);
}

/* Many of the lattice's centres are exactly the distance apart, which is allowed. */
static void
rows_bound_every_choice(Instance *instance)
{
    McRequest *request = &instance->request;
    Random *random = &instance->random;
    double step = 0.125 * random_integer(random, 2, 5);
    int rules = random_integer(random, 0, 3);
    Choices choices;

    draw_points(instance, 30);
    request->rules.disjoint = rules < 2;
    request->rules.min_distance = rules > 0 ? step * random_integer(random, 2, 6) : 0;
    list_choices(&choices, request, step, false);
    judge_the_rows(request, &choices);
    request->candidates = choices.centers;
    request->candidate_count = MOST_CENTERS;
    judge_the_rows(request, &choices);
}

static void
rows_bound_every_choice_on_the_earth(Instance *instance)
{
    McRequest *request = &instance->request;
    Choices choices;

    draw_points(instance, 20);
    do
        draw_earth(instance, random_integer(&instance->random, 0, 1));
    while (request->shape.radius > 1e6 && (draw_points(instance, 20), true));
    request->rules.min_distance = request->shape.radius * random_real(&instance->random, 1.5, 5);
    list_choices(&choices, request, 0.7 * request->shape.radius / 111e3, false);
    judge_the_rows(request, &choices);
}

static void
few_points_get_the_best_room(Instance *instance)
{
    McRequest *request = &instance->request;
    Random *random = &instance->random;
    size_t count = (size_t) random_integer(random, 2, 8), m = (size_t) random_integer(random, 2, 4);
    Choices choices;

    for (size_t i = 0; i < count; i++)
        instance->points[i] = (McPoint){random_real(random, 0, 4), random_real(random, 0, 4),
                                        random_integer(random, 1, 3)};
    use_points(instance, instance->points, count);
    request->shape = (McTemplate){.kind = MC_CIRCLE, .radius = 1};
    request->rules.min_distance = random_integer(random, 3, 5);
    request->eps = 0.01;
    list_choices(&choices, request, 0.999, true);

    double best = best_choice(&choices, UINT64_MAX, 0, m);
    McAnswer answer = ask_place(request, (int64_t) m);

    audit_shapes(request, request->points, &answer);
    audit_rules(request, &answer);
    audit_proof(request, request->points, answer.proof, best);
    CHECK(answer.proof.covered >= best);
    CHECK(answer.proof.verdict == MC_PROVEN || answer.proof.verdict == MC_TOO_CROWDED);
    free(answer.shapes);
}

/* Two points that are covered only by two shapes that touch, each with its point on its far side.
 */
static void
shapes_touch_exactly(Instance *instance)
{
    static const McVertex directions[] = {{1, 0}, {0, -1}, {0.6, 0.8}, {-0.8, 0.6}};
    static const double origins[] = {0, 1000, 500000, 4e6};
    McRequest *request = &instance->request;
    Random *random = &instance->random;
    bool boxes = random_integer(random, 0, 1);
    McVertex along = directions[random_integer(random, 0, boxes ? 1 : 3)];
    McVertex origin = {RANDOM_ELEMENT(random, origins), RANDOM_ELEMENT(random, origins)};
    double gap = 5 * random_integer(random, 3, 30);

    instance->points[0] = (McPoint){origin.x, origin.y, 1};
    instance->points[1] = (McPoint){origin.x + gap * along.x, origin.y + gap * along.y, 2};
    use_points(instance, instance->points, 2);
    request->shape = boxes ? (McTemplate){.kind = MC_BOX, .width = 10, .height = 10}
                           : (McTemplate){.kind = MC_CIRCLE, .radius = 5};
    request->rules.min_distance = boxes ? hypot(gap + 10, 10) : gap + 10;
    request->eps = 0.05;

    McAnswer answer = ask_place(request, 2);

    audit_shapes(request, request->points, &answer);
    audit_rules(request, &answer);
    CHECK(answer.proof.covered == 3);
    free(answer.shapes);
}

/* A star, and points near it. The pull off its edges once lost a point in a hundred such calls. */
static void
one_circle_in_a_region_on_the_earth(Instance *instance)
{
    McRequest *request = &instance->request;
    Random *random = &instance->random;
    McVertex home = {random_real(random, -179, 179), random_real(random, -75, 75)}, corners[8];
    double radius = 5 * pow(400, random_real(random, 0, 1)), size = random_real(random, 0.2, 2);
    McVertex unit = {radius / 111195 / cos(home.y * MC_RADIANS), radius / 111195};
    McRing ring = {(size_t) random_integer(random, 3, 8), false};
    McRegion region = {corners, &ring, 1, 0};
    size_t count = (size_t) random_integer(random, 1, 8);

    for (size_t i = 0; i < ring.end; i++)
    {
        double angle =
            360 * MC_RADIANS * ((double) i + random_real(random, 0, 0.8)) / (double) ring.end;
        double length = size * random_real(random, 0.3, 1);

        corners[i] = (McVertex){home.x + unit.x * length * cos(angle),
                                home.y + unit.y * length * sin(angle)};
    }
    for (size_t i = 0; i < count; i++)
        instance->points[i] = (McPoint){home.x + unit.x * (size + 1) * random_real(random, -1, 1),
                                        home.y + unit.y * (size + 1) * random_real(random, -1, 1),
                                        random_integer(random, 1, 3)};
    use_points(instance, instance->points, count);
    request->shape = (McTemplate){
        .kind = MC_CAP, .radius = radius, .equatorial_radius = 6378137, .polar_radius = 6356752.3};
    *(random_integer(random, 0, 3) ? &request->rules.inside : &request->rules.outside) = &region;
    request->eps = 0.05;

    McAnswer answer = ask_place(request, 1);

    audit_shapes(request, request->points, &answer);
    CHECK(answer.proof.verdict == MC_PROVEN);
    free(answer.shapes);
}

static void
the_rows_have_lowered_bounds(void)
{
    CHECK_THAT(tightened > 15, "%d", tightened);
}

int
main(void)
{
    RUN_PROPERTY(rows_bound_every_choice, 50);
    RUN_PROPERTY(rows_bound_every_choice_on_the_earth, 15);
    RUN_PROPERTY(few_points_get_the_best_room, 60);
    RUN_PROPERTY(shapes_touch_exactly, 60);
    RUN_PROPERTY(one_circle_in_a_region_on_the_earth, 500);
    if (!getenv("ONLY") && !getenv("COUNT"))
        RUN(the_rows_have_lowered_bounds);
    return check_finish();
}
