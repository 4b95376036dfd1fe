/*
 * framing.c
 *    Chooses what a map shows, and in which projection.
 *
 * One mistyped coordinate must not shrink a town to a dot. So fences are put around the bulk of
 * the places, as a box plot does, and the map holds what lies inside them. The bulk is judged
 * from a sample that is chosen by hashing, and so does not depend on the points' order.
 */
#include "picture/parts.h"

#include <float.h>
#include <string.h>

/* Enough to place the fences well, and few enough to sort without polling. */
#define SAMPLE_SLOTS 4096

/* The bulk leaves out a share of the places at each end. The fence is so many bulks from it. */
typedef struct FenceRule
{
    double trimmed, distance;
} FenceRule;

/* For points and figures alike: with these in view the bulk would be a few pixels wide. */
static const FenceRule far_fence = {0.2, 100};

/* For points alone: a handful of strays that would leave most of the map empty. */
static const FenceRule near_fence = {0.004, 0.5};

/* In metres from the middle to a corner. Beyond it an azimuthal map distorts more than it helps. */
#define LARGEST_REGION 8.5e6

/* The span of a map of one place with no figure: a neighbourhood on the Earth, or a few units. */
#define LONE_SPAN_METRES 1000.0
#define LONE_SPAN 2.0

/* The limits of a map's height over its width, and the blank share around its contents. */
#define FLATTEST 0.3
#define TALLEST 1.0
#define PADDING 0.06

/* The world is cut at the antimeridian unless more than this share of the places is near it. */
#define SEAM_SHARE 0.03
#define SEAM_DEGREES 10

/* In degrees: places this near one meridian get a map centred on it, to the nearest line drawn. */
#define PART_OF_WORLD 110
#define MERIDIAN_STEP 30

/* A figure's reach is bent by the projection, so it is measured in this many directions. */
#define REACH_DIRECTIONS 16
#define EXTENT_STEPS 32

typedef struct Sample
{
    McVertex *places;
    double *values; /* scratch, one for each place */
    size_t count;
    double figure_size; /* the diameter of the first figure */
} Sample;

static uint64_t
hash_place(McVertex place)
{
    uint64_t bits[2], hash = 0;

    memcpy(bits, &place, sizeof bits);
    for (int round = 0; round < 4; round++)
    {
        hash = (hash ^ bits[round % 2]) * 0x9e3779b97f4a7c15u + 1;
        hash ^= hash >> 29;
    }
    return hash;
}

/* Each slot keeps the place with the highest hash, so repeats of a place count once. */
static Sample
take_sample(McContext *context, const McScene *scene)
{
    uint64_t *hashes = MC_NEW_ZERO(context, uint64_t, SAMPLE_SLOTS);
    Sample sample = {.places = MC_NEW(context, McVertex, SAMPLE_SLOTS)};

    sample.values = MC_NEW(context, double, SAMPLE_SLOTS);
    for (size_t i = 0; i < scene->points.count; i++)
    {
        McPoint point = scene->points.points[i];
        McVertex place = {point.x + 0.0, point.y + 0.0}; /* without negative zeros */
        uint64_t hash = hash_place(place);
        size_t slot = hash % SAMPLE_SLOTS;

        if (point.weight > 0 && (hash | 1) > hashes[slot])
        {
            hashes[slot] = hash | 1;
            sample.places[slot] = place;
        }
        mc_work_at(context, i, 10);
    }
    for (size_t slot = 0; slot < SAMPLE_SLOTS; slot++)
        if (hashes[slot])
            sample.places[sample.count++] = sample.places[slot];
    mc_release(context, hashes);

    if (scene->figure_count > 0)
    {
        McReach reach = mc_figure_reach(context, &scene->figures[0], scene->on_earth);

        sample.figure_size = 2 * reach.radius;
        if (sample.count == 0)
            sample.places[sample.count++] = reach.center;
    }
    if (sample.count == 0)
        sample.places[sample.count++] = (McVertex){0, 0};
    return sample;
}

static McExtent
build_fence(const Sample *sample, const McMap *map, FenceRule rule)
{
    size_t trimmed = (size_t) (rule.trimmed * (double) sample->count);
    double low[2], high[2];

    for (int axis = 0; axis < 2; axis++)
    {
        for (size_t i = 0; i < sample->count; i++)
        {
            McVertex chart = mc_map_chart(map, sample->places[i]);

            sample->values[i] = axis == 0 ? chart.x : chart.y;
        }
        mc_sort_few(sample->values, sample->count);
        low[axis] = sample->values[trimmed];
        high[axis] = sample->values[sample->count - 1 - trimmed];
    }

    double bulk = fmax(sample->figure_size, fmax(high[0] - low[0], high[1] - low[1]));
    double distance = bulk > 0 ? rule.distance * bulk : INFINITY;

    return (McExtent){low[0] - distance, low[1] - distance, high[0] + distance, high[1] + distance};
}

static bool
encloses(const McExtent *extent, McVertex chart)
{
    return chart.x >= extent->low_x && chart.x <= extent->high_x && chart.y >= extent->low_y &&
           chart.y <= extent->high_y;
}

static void
include(McExtent *extent, McVertex chart)
{
    double x = fmax(-DBL_MAX, fmin(chart.x, DBL_MAX)), y = fmax(-DBL_MAX, fmin(chart.y, DBL_MAX));

    mc_extent_include(extent, (McVertex){x, y});
}

static void
include_figure(McContext *context, McExtent *extent, const McMap *map, const McFigure *figure)
{
    for (size_t i = 0; i < figure->vertex_count; i++)
    {
        include(extent, mc_map_chart(map, figure->vertices[i]));
        mc_work(context, 60);
    }
    for (int i = 0; figure->vertex_count == 0 && i < REACH_DIRECTIONS; i++)
    {
        double azimuth = 2 * GLOBE_PI * i / REACH_DIRECTIONS;
        McVertex rim = {figure->center.x + figure->radius * sin(azimuth),
                        figure->center.y + figure->radius * cos(azimuth)};

        if (map->projection != MC_MAP_PLANE)
            rim = mc_geodesic_travel(GLOBE_SPHERE, figure->center, azimuth, figure->radius);
        include(extent, mc_map_chart(map, rim));
        mc_work(context, 200);
    }
}

/* The part of the chart to show. It is never empty: the sample's bulk is inside both fences. */
static McExtent
find_contents(McContext *context, const McScene *scene, const Sample *sample, const McMap *map)
{
    McExtent far = build_fence(sample, map, far_fence), near = build_fence(sample, map, near_fence);
    McExtent contents = MC_NO_EXTENT;

    for (size_t i = 0; i < scene->points.count; i++)
    {
        McPoint point = scene->points.points[i];
        McVertex chart = mc_map_chart(map, (McVertex){point.x, point.y});

        if (point.weight > 0 && encloses(&far, chart) && encloses(&near, chart))
            include(&contents, chart);
        mc_work_at(context, i, 60);
    }
    for (size_t i = 0; i < scene->figure_count; i++)
    {
        McReach reach = mc_figure_reach(context, &scene->figures[i], scene->on_earth);

        if (encloses(&far, mc_map_chart(map, reach.center)))
            include_figure(context, &contents, map, &scene->figures[i]);
        mc_work(context, 60);
    }
    if (contents.low_x > contents.high_x)
        include(&contents, mc_map_chart(map, sample->places[0]));
    return contents;
}

/* Sets the map's scale, middle and height. Halves keep the widest extents from overflowing. */
static void
fit(McMap *map, McExtent contents, double padding)
{
    double half_width = contents.high_x / 2 - contents.low_x / 2;
    double half_height = contents.high_y / 2 - contents.low_y / 2;

    map->middle = (McVertex){contents.low_x + half_width, contents.low_y + half_height};
    if (half_width == 0 && half_height == 0)
        half_width = (map->projection == MC_MAP_PLANE ? LONE_SPAN : LONE_SPAN_METRES) / 2;

    /* A pixel must be wider than the gap between two doubles. */
    double finest = fmax(fmax(fabs(map->middle.x), fabs(map->middle.y)) * DBL_EPSILON, DBL_MIN);

    map->unit = fmax(finest, fmax(half_width / (map->width - padding),
                                  half_height / (TALLEST * map->width - padding)) *
                                 2);
    map->height = round(fmax(half_height / map->unit * 2 + padding, FLATTEST * map->width));
}

/* The median along each axis, which outliers do not move. */
static McVertex
middle_place(const Sample *sample)
{
    double medians[3];

    for (int axis = 0; axis < 3; axis++)
    {
        for (size_t i = 0; i < sample->count; i++)
        {
            GlobeVector vector = globe_vector(sample->places[i]);
            double parts[] = {vector.x, vector.y, vector.z};

            sample->values[i] = parts[axis];
        }
        mc_sort_few(sample->values, sample->count);
        medians[axis] = sample->values[sample->count / 2];
    }
    return globe_place((GlobeVector){medians[0], medians[1], medians[2]});
}

/* The share of the places that are more than so many degrees east or west of a meridian. */
static double
share_beyond(const Sample *sample, double meridian, double degrees)
{
    double count = 0;

    for (size_t i = 0; i < sample->count; i++)
        count += fabs(remainder(sample->places[i].x - meridian, 360)) > degrees;
    return count / (double) sample->count;
}

/* The places' own if they leave much of the world empty, or else one whose seam spares them. */
static double
central_meridian(const Sample *sample, McVertex middle)
{
    double own = MERIDIAN_STEP * round(middle.x / MERIDIAN_STEP), best = 0;

    if (share_beyond(sample, own, PART_OF_WORLD) == 0)
        return own;
    if (share_beyond(sample, 0, 180 - SEAM_DEGREES) <= SEAM_SHARE)
        return 0;
    for (int meridian = -180; meridian < 180; meridian += MERIDIAN_STEP)
        if (share_beyond(sample, meridian, 180 - SEAM_DEGREES) <
            share_beyond(sample, best, 180 - SEAM_DEGREES))
            best = meridian;
    return best;
}

static bool
is_too_wide(McExtent contents)
{
    return hypot(fmax(-contents.low_x, contents.high_x), fmax(-contents.low_y, contents.high_y)) >
           LARGEST_REGION;
}

/* A box of longitudes and latitudes is bent by the projection, so a lattice over it is charted. */
static McExtent
chart_degrees(const McMap *map, McExtent box)
{
    McExtent contents = MC_NO_EXTENT;

    for (int i = 0; i <= EXTENT_STEPS; i++)
        for (int j = 0; j <= EXTENT_STEPS; j++)
            include(&contents,
                    mc_map_chart(
                        map, (McVertex){box.low_x + (box.high_x - box.low_x) * i / EXTENT_STEPS,
                                        box.low_y + (box.high_y - box.low_y) * j / EXTENT_STEPS}));
    return contents;
}

static McMap
frame_extent(McContext *context, McExtent box, bool on_earth, double width)
{
    McMap map = {.projection = MC_MAP_PLANE, .width = width};

    if (!(box.low_x <= box.high_x && box.low_y <= box.high_y) ||
        (box.low_x == box.high_x && box.low_y == box.high_y) || isinf(box.low_x) ||
        isinf(box.low_y) || isinf(box.high_x) || isinf(box.high_y))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "extent must be finite, and more than one point");
    if (on_earth && (box.low_y < -90 || box.high_y > 90 || box.low_x < -720 || box.high_x > 720))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "extent must be in longitude and latitude");
    if (on_earth)
    {
        McVertex middle = {remainder((box.low_x + box.high_x) / 2, 360),
                           (box.low_y + box.high_y) / 2};

        mc_map_project(&map, MC_MAP_REGION, middle);
        if (is_too_wide(chart_degrees(&map, box)))
            mc_map_project(&map, MC_MAP_WORLD, (McVertex){middle.x, 0});
        box = chart_degrees(&map, box);
    }
    fit(&map, box, 0);
    return map;
}

McMap
mc_frame_scene(McContext *context, const McScene *scene, double width)
{
    if (scene->extent)
        return frame_extent(context, *scene->extent, scene->on_earth, width);

    Sample sample = take_sample(context, scene);
    McMap map = {.projection = MC_MAP_PLANE, .width = width};

    if (scene->on_earth)
        mc_map_project(&map, MC_MAP_REGION, middle_place(&sample));

    McExtent contents = find_contents(context, scene, &sample, &map);

    if (scene->on_earth && is_too_wide(contents))
    {
        mc_map_project(&map, MC_MAP_WORLD, (McVertex){central_meridian(&sample, map.origin), 0});
        contents = find_contents(context, scene, &sample, &map);
    }
    fit(&map, contents, PADDING * width);
    mc_release(context, sample.places);
    mc_release(context, sample.values);
    return map;
}
