/*
 * engine.c
 *    Runs the engine without a server, with some techniques switched off, for the ablation.
 *
 * With no arguments it lists the optional techniques. Otherwise each argument is NAME=VALUE:
 *
 *    points=FILE or pairs=FILE    native doubles, three a row: x, y, weight or site, demand, weight
 *    trips=FILE                   likewise: site, demand, distance; by demand, and nearest first
 *    goal= within= cost= capacity= whole=1    as in SQL; coverage, total_cost or else median
 *    question=                    place (the default), curve, fewest or radius
 *    m= share= eps= effort=       as in SQL
 *    shape= size= corners=        circle (the default), box, or a regular polygon
 *    candidates=FILE              centres, in the format of the points
 *    min_distance= disjoint=1     the rules on spacing
 *    without=TECHNIQUE            any number of times
 *
 * It prints one line: seconds, work, whether the answer is proven, its proven ratio, the covered
 * weight, the number of shapes, and then the names of the techniques that were used.
 */
#include "solve/engine.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "pairs/collector.h"
#include "solve/circles/radius.h"

#define DESCRIBE(constant, name, optional) {name, optional},

static const struct
{
    const char *name;
    bool optional;
} techniques[] = {MC_EACH_TECHNIQUE(DESCRIBE)};

typedef struct Outcome
{
    McProof proof;
    size_t count;
} Outcome;

static char **arguments;

/* When the input had been read. */
static clock_t start;

static __attribute__((noreturn)) void
die(const char *message)
{
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static void *
resize(McContext *context, void *block, size_t bytes)
{
    (void) context;
    block = realloc(block, bytes);
    if (!block)
        die("out of memory");
    return block;
}

static void
release(McContext *context, void *block)
{
    (void) context;
    free(block);
}

static void
ignore_poll(McContext *context)
{
    (void) context;
}

static void
fail(McContext *context, McFault fault, const char *message, const char *hint)
{
    (void) context;
    (void) fault;
    (void) hint;
    die(message);
}

/* The value in an argument, if it has this name. */
static const char *
value_in(const char *argument, const char *name)
{
    size_t length = strlen(name);

    return strncmp(argument, name, length) == 0 && argument[length] == '=' ? argument + length + 1
                                                                           : NULL;
}

static const char *
text(const char *name)
{
    for (char **argument = arguments; *argument; argument++)
        if (value_in(*argument, name))
            return value_in(*argument, name);
    return NULL;
}

static bool
is(const char *name, const char *value)
{
    return text(name) && strcmp(text(name), value) == 0;
}

static double
number(const char *name)
{
    return text(name) ? strtod(text(name), NULL) : 0;
}

static McView
read_points(McContext *context, const char *path)
{
    FILE *file = path ? fopen(path, "rb") : NULL;
    McPoint *points = NULL, point;
    McView view = {0};
    size_t capacity = 0;

    if (!file)
        die("cannot open the points");
    while (fread(&point, sizeof point, 1, file) == 1)
    {
        MC_RESERVE(context, points, capacity, view.count + 1);
        points[view.count++] = point;
        view.total_weight += point.weight;
    }
    fclose(file);
    view.points = points;
    return view;
}

static McTemplate
read_shape(McContext *context)
{
    double size = number("size");
    size_t corners = (size_t) number("corners");
    McVertex *vertices = MC_NEW(context, McVertex, corners);

    for (size_t i = 0; i < corners; i++)
    {
        double angle = 2 * M_PI * (double) i / (double) corners;

        vertices[i] = (McVertex){size * cos(angle), size * sin(angle)};
    }
    if (is("shape", "polygon"))
        return (McTemplate){.kind = MC_POLYGON, .vertices = vertices, .vertex_count = corners};
    if (is("shape", "box"))
        return (McTemplate){.kind = MC_BOX, .width = size, .height = size};
    return (McTemplate){.kind = MC_CIRCLE, .radius = size};
}

/* A curve is as good as its worst entry. */
static Outcome
outcome_of(McCurve curve)
{
    Outcome worst = {curve.entries[0], curve.count};

    for (size_t i = 1; i < curve.count; i++)
        if (curve.entries[i].ratio < worst.proof.ratio)
            worst.proof = curve.entries[i];
    return worst;
}

static Outcome
ask_about_points(McContext *context)
{
    McRequest request = {
        .points = read_points(context, text("points")),
        .shape = read_shape(context),
        .eps = number("eps"),
        .effort = number("effort"),
        .rules = {.min_distance = number("min_distance"), .disjoint = is("disjoint", "1")}};

    if (text("candidates"))
    {
        McView sites = read_points(context, text("candidates"));
        McVertex *centers = MC_NEW(context, McVertex, sites.count);

        for (size_t i = 0; i < sites.count; i++)
            centers[i] = (McVertex){sites.points[i].x, sites.points[i].y};
        request.candidates = centers;
        request.candidate_count = sites.count;
    }
    start = clock();
    if (is("question", "curve"))
        return outcome_of(mc_curve(context, &request, (int64_t) number("m")));

    int64_t m = (int64_t) number("m");
    McAnswer answer = is("question", "fewest") ? mc_fewest(context, &request, number("share"))
                      : is("question", "radius")
                          ? mc_smallest_radius(context, &request, m, number("share")).circles
                          : mc_place(context, &request, m);

    return (Outcome){answer.proof, answer.count};
}

static Outcome
ask_about_pairs(McContext *context)
{
    McView rows = read_points(context, text("pairs"));
    McCollector collector;

    mc_collector_init(&collector, 1);
    for (const McPoint *row = rows.points; row < rows.points + rows.count; row++)
        if (mc_collector_add(&collector, (McLabel){(int64_t) row->x, 1},
                             (McLabel){(int64_t) row->y, row->weight}))
            mc_collector_flush(context, &collector);
    mc_collector_flush(context, &collector);

    McPairRequest request = {.pairs = mc_collector_finish(context, &collector),
                             .eps = number("eps"),
                             .effort = number("effort")};

    context->work = context->next_poll = 0;
    start = clock();
    if (is("question", "curve"))
        return outcome_of(mc_pairs_curve(context, &request, (int64_t) number("m")));

    McPairAnswer answer = is("question", "fewest")
                              ? mc_pairs_fewest(context, &request, number("share"))
                              : mc_pairs_place(context, &request, (int64_t) number("m"), INFINITY);

    return (Outcome){answer.proof, answer.count};
}

static const char *
name_of(const void *names, bool is_site, int32_t id)
{
    (void) names;
    (void) id;
    return is_site ? "a site" : "a demand";
}

/* The demands weigh from 1 to 20. */
static Outcome
ask_about_trips(McContext *context)
{
    McView rows = read_points(context, text("trips"));
    double *figures = MC_NEW_ZERO(context, double, 4 * rows.count), *weights = figures + rows.count;
    double *costs = weights + rows.count, *capacities = costs + rows.count;
    int32_t *sites = MC_NEW(context, int32_t, 2 * rows.count), *ends = sites + rows.count;
    McTrips trips = {0, 0, (int32_t) rows.count, weights, ends, sites, figures};

    for (int32_t i = 0; i < trips.trip_count; i++)
    {
        trips.site_count = MC_MAX(trips.site_count, (sites[i] = (int32_t) rows.points[i].x) + 1);
        trips.demand_count = (int32_t) rows.points[i].y + 1;
        ends[trips.demand_count - 1] = i + 1;
        figures[i] = rows.points[i].weight;
        weights[i] = 1 + i * 7 % 20;
        costs[i] = number("cost");
        capacities[i] = number("capacity");
    }

    McLocationRequest request = {.trips = trips,
                                 .goal = is("goal", "coverage")     ? MC_GOAL_COVERAGE
                                         : is("goal", "total_cost") ? MC_GOAL_TOTAL_COST
                                                                    : MC_GOAL_MEDIAN,
                                 .m = text("m") ? (int64_t) number("m") : INT64_MAX,
                                 .budget = INFINITY,
                                 .within = text("within") ? number("within") : INFINITY,
                                 .share = 1,
                                 .penalty = INFINITY,
                                 .costs = costs,
                                 .capacities = text("capacity") ? capacities : NULL,
                                 .existing = MC_NEW_ZERO(context, bool, rows.count),
                                 .split = !is("whole", "1"),
                                 .times = 1,
                                 .eps = number("eps"),
                                 .effort = number("effort"),
                                 .name_of = name_of};

    start = clock();

    McLocation location = mc_trips_locate(context, &request);

    return (Outcome){{location.verdict, location.objective, location.bound, location.ratio}, 0};
}

static void
switch_off(McContext *context, const char *name)
{
    int i = 0;

    while (i < MC_TECHNIQUE_COUNT && strcmp(name, techniques[i].name) != 0)
        i++;
    if (i == MC_TECHNIQUE_COUNT || !techniques[i].optional)
        die("no such optional technique");
    context->disabled[i] = true;
}

int
main(int count, char **given)
{
    static const McHost host = {
        .resize = resize, .release = release, .poll = ignore_poll, .fail = fail};
    McStatistics statistics = {0};
    McContext context = {.host = &host, .memory_limit = SIZE_MAX, .statistics = &statistics};

    for (int i = 0; count == 1 && i < MC_TECHNIQUE_COUNT; i++)
        if (techniques[i].optional)
            puts(techniques[i].name);
    if (count == 1)
        return EXIT_SUCCESS;
    arguments = given + 1;
    for (char **argument = arguments; *argument; argument++)
        if (value_in(*argument, "without"))
            switch_off(&context, value_in(*argument, "without"));

    Outcome outcome = text("trips")   ? ask_about_trips(&context)
                      : text("pairs") ? ask_about_pairs(&context)
                                      : ask_about_points(&context);

    printf("%.6f,%" PRIu64 ",%d,%.17g,%.17g,%zu", (double) (clock() - start) / CLOCKS_PER_SEC,
           context.work, outcome.proof.verdict == MC_PROVEN, outcome.proof.ratio,
           outcome.proof.covered, outcome.count);
    for (int i = 0; i < MC_TECHNIQUE_COUNT; i++)
        if (statistics.uses[i] > 0)
            printf(",%s", techniques[i].name);
    puts("");
    return EXIT_SUCCESS;
}
