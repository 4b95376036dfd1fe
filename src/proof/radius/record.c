/*
 * record.c
 *    The smallest radius known to be enough for m circles, and the largest known not to be.
 *
 * The radius that centres need is a weighted quantile of the distances to the nearest. It is found
 * by chords, and again after the distances near it have been made exact.
 */
#define MC_TRUSTED
#include "proof/radius/record.h"

#include "base/sort.h"
#include "proof/answer.h"
#include "shapes/kinds.h"

#define BUCKETS 1024

/* The share is a rounded decimal: 7 of 100 must pass for 0.07. */
#define SHARE_ROUNDING (2 * DBL_EPSILON)

/* A radius spans at least so many ulps of the coordinates, and its square does not vanish. */
#define RADIUS_ULPS 64
#define RADIUS_LEAST_IN_REGIONS 1e-99

/* The caller's distance differs from ours by a few ulps at most. */
#define NUDGES_MOST 16

/* In metres: twice the geodesic's error, so that the caller's test agrees on the Earth too. */
#define EARTH_MARGIN 1e-7

static void
widen_to_region(McContext *context, McExtent *extent, const McRegion *region)
{
    for (size_t i = 0;
         region && region->ring_count > 0 && i < region->rings[region->ring_count - 1].end; i++)
    {
        mc_extent_include(extent, region->vertices[i]);
        mc_work_at(context, i, 3);
    }
}

static double
diagonal_of(McExtent extent)
{
    return hypot(extent.high_x - extent.low_x, extent.high_y - extent.low_y);
}

/* Sets the range of radii, and returns the points' own size. */
static double
measure(McRadiusRecord *record, McExtent points)
{
    const McRequest *request = record->request;
    McExtent all = points;

    if (request->shape.kind == MC_CAP)
    {
        record->smallest = MC_MIN_CAP_RADIUS;
        record->largest = MC_MAX_CAP_RADIUS;
        return diagonal_of(points) * MC_RADIANS * request->shape.polar_radius / 2;
    }
    for (size_t i = 0; i < request->candidate_count; i++)
    {
        mc_extent_include(&all, request->candidates[i]);
        mc_work_at(record->context, i, 3);
    }
    widen_to_region(record->context, &all, request->rules.inside);
    widen_to_region(record->context, &all, request->rules.outside);

    double farthest = fmax(fmax(-points.low_x, points.high_x), fmax(-points.low_y, points.high_y));

    record->smallest =
        fmin(fmax(RADIUS_ULPS * DBL_EPSILON * farthest,
                  request->rules.inside || request->rules.outside ? RADIUS_LEAST_IN_REGIONS
                                                                  : MC_SIZE_LEAST),
             MC_SIZE_MOST);
    record->largest = fmin(fmax(2 * diagonal_of(all), record->smallest), MC_SIZE_MOST);
    return diagonal_of(points);
}

McRadiusRecord *
mc_radius_record_create(McContext *context, const McRequest *request, int64_t m, double share)
{
    static const McView no_points;
    McRadiusRecord *record = MC_NEW(context, McRadiusRecord, 1);
    McExtent extent = mc_weighted_extent(context, &request->points);
    McRequest sized = *request;
    McView bare = {.extent = &extent};

    *record =
        (McRadiusRecord){context, request, (size_t) MC_MIN((uint64_t) m, request->points.count),
                         share, .radius = INFINITY};
    sized.shape.radius = measure(record, extent);
    sized.shape.radius = fmin(fmax(sized.shape.radius, record->smallest), record->largest);
    mc_check_request(context, &sized);
    record->shape = mc_shape_create(context, &sized.shape, &bare, false);
    record->shape->view = &no_points;
    record->rules = mc_rules_create(record->shape, &request->rules, NULL, 0);
    if (mc_rules_spacing(record->rules))
        MC_FAIL_INTERNAL(context, "the smallest radius takes no spacing");
    if (record->rules)
        record->rules->given = request->candidates != NULL;
    record->trial = MC_NEW_ZERO(context, McTrial, 1);
    record->trial->voronoi = mc_voronoi_create(context, &request->points,
                                               mc_embedding_for(&sized.shape, sized.shape.radius));
    return record;
}

static void
release_centers(McContext *context, McCenters *centers)
{
    mc_release(context, centers->places);
    mc_release(context, centers->candidates);
    *centers = (McCenters){0};
}

void
mc_radius_record_destroy(McRadiusRecord *record)
{
    release_centers(record->context, &record->best);
    release_centers(record->context, &record->trial->centers);
    mc_voronoi_release(&record->trial->voronoi);
    mc_release(record->context, record->trial);
    mc_release(record->context, (void *) record->core.points);
    mc_release(record->context, (void *) record->core.extents);
    mc_rules_destroy(record->rules);
    mc_shape_destroy(record->shape);
    mc_release(record->context, record);
}

bool
mc_radius_admits(const McRadiusRecord *record, McVertex center)
{
    return mc_rules_admit(record->rules, &(McSite){.center = center}, NULL);
}

static void
take_centers(const McRadiusRecord *record, McCenters *centers, const McSite *sites, size_t count)
{
    const McRequest *request = record->request;

    release_centers(record->context, centers);
    centers->places = MC_NEW(record->context, McVertex, count + request->existing_count);
    centers->candidates = MC_NEW(record->context, int64_t, count);
    for (size_t i = 0; i < count; i++)
    {
        int64_t candidate = request->candidates ? sites[i].candidate : -1;

        if (i == record->m ||
            (request->candidates && (uint64_t) candidate >= request->candidate_count))
            MC_FAIL_INTERNAL(record->context, "a centre is one too many, or is no candidate");

        McVertex place = request->candidates ? request->candidates[candidate] : sites[i].center;

        centers->places[centers->count] = place;
        centers->candidates[centers->count] = candidate;
        centers->count += mc_radius_admits(record, place);
        mc_work(record->context, 20);
    }
    if (request->existing_count > 0)
        mc_copy(record->context, centers->places + centers->count, request->existing,
                request->existing_count * sizeof(McVertex));
}

/* The keys that may be the quantile's, and the weight below them. */
typedef struct Selection
{
    uint64_t low, high;
    McSum below;
} Selection;

typedef struct Bucket
{
    McSum weight;
    uint64_t low, high;
} Bucket;

static void
narrow(const McRadiusRecord *record, Bucket *buckets, Selection *selection)
{
    const McVoronoi *voronoi = &record->trial->voronoi;
    uint64_t low = selection->low, span = selection->high - low;
    int shift = 0;

    while (span >> shift >= BUCKETS)
        shift++;
    for (size_t i = 0; i < BUCKETS; i++)
        buckets[i] = (Bucket){.low = UINT64_MAX};
    for (size_t row = 0; row < voronoi->view->count; row++)
    {
        uint64_t key = mc_key_of_double(mc_voronoi_reach(voronoi, row));

        mc_work_at(record->context, row, 4);
        if (key - low > span || voronoi->owners[row] == MC_NO_PLACE)
            continue;

        Bucket *bucket = &buckets[(key - low) >> shift];

        mc_sum_add(&bucket->weight, voronoi->view->points[row].weight);
        bucket->low = MC_MIN(bucket->low, key);
        bucket->high = MC_MAX(bucket->high, key);
    }
    mc_work(record->context, 2 * BUCKETS);

    /* Sums in another order can round otherwise, so the last bucket ends it in any case. */
    McSum sum = selection->below;

    for (size_t i = 0; i < BUCKETS; i++)
    {
        if (buckets[i].low > buckets[i].high)
            continue;
        *selection = (Selection){buckets[i].low, buckets[i].high, sum};
        mc_sum_merge(&sum, &buckets[i].weight);
        if (mc_sum_value(&sum) / voronoi->view->total_weight >=
            record->share * (1 - SHARE_ROUNDING))
            return;
    }
}

/* Some row must have weight. At a share of 1 even the lightest counts. */
static double
quantile(const McRadiusRecord *record)
{
    const McVoronoi *voronoi = &record->trial->voronoi;
    Selection selection = {.low = UINT64_MAX};

    for (size_t row = 0; row < voronoi->view->count; row++)
    {
        uint64_t key = mc_key_of_double(mc_voronoi_reach(voronoi, row));

        mc_work_at(record->context, row, 2);
        if (voronoi->owners[row] == MC_NO_PLACE)
            continue;
        selection.low = MC_MIN(selection.low, key);
        selection.high = MC_MAX(selection.high, key);
    }
    if (record->share < 1)
    {
        Bucket *buckets = MC_NEW(record->context, Bucket, BUCKETS);

        while (selection.low < selection.high)
            narrow(record, buckets, &selection);
        mc_release(record->context, buckets);
    }
    return mc_double_of_key(selection.high);
}

static double
exact_quantile(const McRadiusRecord *record)
{
    McVoronoi *voronoi = &record->trial->voronoi;
    double rough = quantile(record), band = 4 * mc_embedding_error(&voronoi->embedding, rough);
    bool changed = false;

    for (size_t row = 0; row < voronoi->view->count; row++)
    {
        double before = voronoi->distances[row];

        if (voronoi->owners[row] != MC_NO_PLACE &&
            fabs(mc_voronoi_reach(voronoi, row) - rough) <= band)
            mc_voronoi_refine(voronoi, row);
        changed |= voronoi->distances[row] != before;
        mc_work_at(record->context, row, 2);
    }
    return changed ? quantile(record) : rough;
}

/* The least radius from this one at which the caller's own test agrees that a row is covered. */
static double
nudge(const McRadiusRecord *record, size_t row, double radius)
{
    const McVoronoi *voronoi = &record->trial->voronoi;
    const McView *view = voronoi->view;
    McOutline outline = {voronoi->centers[voronoi->owners[row]], .radius = radius};

    for (int corner = 0; corner < (view->extents ? 4 : 1); corner++)
    {
        McVertex place = view->extents ? mc_extent_corner(&view->extents[row], corner)
                                       : mc_voronoi_place(voronoi, row);

        for (int nudges = 0;
             nudges < NUDGES_MOST && !mc_shape_contains(record->shape, &outline, place); nudges++)
            outline.radius = nextafter(outline.radius, INFINITY);
    }
    return outline.radius;
}

/* Takes the rows beyond the radius from their owners. Sets *spread as in the record. */
static double
radius_of_trial(const McRadiusRecord *record, double *spread)
{
    McTrial *trial = record->trial;
    McVoronoi *voronoi = &trial->voronoi;
    size_t count = trial->centers.count + record->request->existing_count, on_rim = 0;
    bool idle = record->share == 0 || voronoi->view->total_weight == 0;

    if (count == 0 || idle)
        return idle ? 0 : INFINITY;
    mc_voronoi_assign(voronoi, trial->centers.places, count);

    double exact = exact_quantile(record), radius = exact;
    double excess = mc_spread_excess(&voronoi->embedding, exact);
    bool is_tested = record->shape->geometry->contains && exact > 0 && isfinite(exact);
    bool strays = false; /* some row is off its centre, if only by a distance that underflows */

    for (size_t row = 0; row < voronoi->view->count; row++)
    {
        double reach = mc_voronoi_reach(voronoi, row);

        mc_work_at(record->context, row, 3);
        if (reach > exact)
            voronoi->owners[row] = MC_NO_PLACE;
        if (voronoi->owners[row] == MC_NO_PLACE || reach < 0.9 * exact)
            continue;
        strays |= !mc_voronoi_is_at_owner(voronoi, row);
        *spread += (mc_voronoi_spread(voronoi, row) - *spread) / (double) ++on_rim;
        radius = fmax(radius, reach + excess * mc_voronoi_spread(voronoi, row));
        if (is_tested && reach >= exact * (1 - NUDGES_MOST * DBL_EPSILON))
            radius = nudge(record, row, radius);
    }
    if (radius == 0 && !strays)
        return 0;
    return fmax(radius + (voronoi->embedding.curvature > 0 ? EARTH_MARGIN : 0), record->smallest);
}

double
mc_radius_offer(McRadiusRecord *record, const McSite *sites, size_t count)
{
    double spread = 0;

    take_centers(record, &record->trial->centers, sites, count);

    double radius = radius_of_trial(record, &spread);

    if (radius < record->radius)
    {
        take_centers(record, &record->best, sites, count);
        record->radius = radius;
        record->spread = spread;
    }
    return radius;
}

void
mc_radius_add_to_core(McRadiusRecord *record, size_t row)
{
    const McView *view = &record->request->points;
    McView *core = &record->core;
    McPoint *points = (McPoint *) core->points;
    McExtent *extents = (McExtent *) core->extents;

    if (record->share < 1 || view->points[row].weight == 0)
        MC_FAIL_INTERNAL(record->context, "a row of the core need not be covered");
    core->points = MC_RESERVE(record->context, points, record->core_capacities[0], core->count + 1);
    points[core->count] = (McPoint){view->points[row].x, view->points[row].y, 1};
    if (view->extents)
    {
        core->extents =
            MC_RESERVE(record->context, extents, record->core_capacities[1], core->count + 1);
        extents[core->count] = view->extents[row];
    }
    core->total_weight = (double) ++core->count;
}

/* A little less than the share, so that no rounding can rule out centres that an offer accepts. */
static int64_t
target_of(const McRadiusRecord *record, const McInstance *instance)
{
    int64_t target = mc_instance_target(
        instance, record->share == 1 ? 1 : record->share * (1 - 4 * SHARE_ROUNDING));

    return instance->presolve.keeps_touched ? target : MC_MAX(target - instance->presolve.doubt, 0);
}

void
mc_radius_require(const McRadiusRecord *record, McInstance *instance, McRecord *circles)
{
    instance->terms.goal.uncertain = 0;
    mc_require_target(instance, circles, target_of(record, instance));
}

void
mc_radius_conclude(McRadiusRecord *record, const McInstance *instance, const McRecord *circles)
{
    const McPoint *points = instance->request->points.points;

    if ((points != record->request->points.points && points != record->core.points) ||
        circles->problem != &instance->problem)
        MC_FAIL_INTERNAL(record->context, "a bound on the radius is for other points");
    if (!instance->presolve.keeps_touched &&
        mc_record_bound(circles, record->m) < target_of(record, instance))
        record->least = fmax(record->least, instance->request->shape.radius);
}
