/*
 * radius.c
 *    The smallest radius at which m circles cover a share: the continuous p-centre, with outliers.
 *
 * It searches for the least radius at which a probe succeeds. If some weight may be left out, a
 * large set is first solved on a sample, so that only the last few probes see all of it.
 */
#include "solve/circles/radius.h"

#include "base/digits.h"
#include "schedule/threshold.h"
#include "solve/circles/probe.h"
#include "solve/questions.h"

/* A probe's first allowance. */
#define FIRST_WORK 30000000
#define FIRST_WORK_A_POINT 1000

/* A sample has so many points, and more for each circle. It serves a set several times its size. */
#define SAMPLE_POINTS 4000
#define SAMPLE_POINTS_A_CIRCLE 100
#define SAMPLE_RATIO 8

/* It is solved no closer than this, which is about its own error, and with so much work a row. */
#define SAMPLE_EPS 0.1
#define SAMPLE_WORK_A_ROW 500

/*
 * A cell counts for the radius by its far side, and for the bound by its near side. The two come
 * within so many of its spreads in a few probes, and never within two.
 */
#define SPREADS_APART 3

static McBracket
bracket_of(const McRadiusRecord *record)
{
    return (McBracket){record->least, record->radius, SPREADS_APART * record->spread};
}

static bool
probe(void *state, double radius, uint64_t work, McBracket *bracket)
{
    McRadiusSearch *search = state;
    bool open = mc_probe_radius(search, radius, work);

    *bracket = bracket_of(search->record);
    return open;
}

static McRadiusSearch
open_search(McContext *context, const McRequest *request, int64_t m, double share)
{
    McRadiusSearch search = {.record = mc_radius_record_create(context, request, m, share)};

    search.shrinker = mc_shrinker_create(search.record);
    search.in_core = MC_NEW_ZERO(context, bool, request->points.count);
    return search;
}

static void
close_search(McRadiusSearch *search)
{
    mc_release(search->record->context, search->in_core);
    mc_shrinker_release(&search->shrinker);
    mc_radius_record_destroy(search->record);
}

static void
bisect(McRadiusSearch *search, double first_step)
{
    McRadiusRecord *record = search->record;
    McThresholdSearch bisection = {probe,
                                   search,
                                   fmax(record->request->eps, MC_RADIUS_EPS_LEAST),
                                   record->smallest,
                                   record->largest,
                                   first_step,
                                   FIRST_WORK + FIRST_WORK_A_POINT * record->request->points.count};

    (void) mc_least_threshold(record->context, &bisection, bracket_of(record));
}

/* Rows at even steps of the weight. Returns how many. */
static size_t
draw_sample(const McRadiusRecord *record, size_t size, McPoint *sample)
{
    const McView *view = &record->request->points;
    double passed = 0.5;
    size_t count = 0;

    for (size_t row = 0; row < view->count && count < size; row++)
    {
        McPoint point = view->points[row];
        double before = floor(passed);

        passed += (double) size * (point.weight / view->total_weight);
        if (floor(passed) > before)
            sample[count++] = (McPoint){point.x, point.y, floor(passed) - before};
        mc_work_at(record->context, row, 5);
    }
    return count;
}

/* Offers the centres that suit a sample. Returns whether the sample needs a radius above 0. */
static bool
start_from_sample(McRadiusSearch *search, size_t size)
{
    McRadiusRecord *record = search->record;
    McContext *context = record->context;
    McPoint *points = MC_NEW(context, McPoint, size);
    McRequest request = *record->request;
    uint64_t limit = context->work_limit;
    McSites sites = {0};

    mc_note_use(context, MC_RADIUS_SAMPLE);
    request.points = (McView){.count = draw_sample(record, size, points), .points = points};
    for (size_t i = 0; i < request.points.count; i++)
        request.points.total_weight += points[i].weight;
    request.eps = fmax(request.eps, SAMPLE_EPS);
    context->work_limit =
        context->work + FIRST_WORK + SAMPLE_WORK_A_ROW * record->request->points.count;

    McRadiusSearch own = open_search(context, &request, (int64_t) record->m, record->share);

    mc_offer_heaviest(&own.shrinker);
    bisect(&own, 0.5);
    for (size_t i = 0; i < own.record->best.count; i++)
        mc_sites_add(context, &sites,
                     &(McSite){.center = own.record->best.places[i],
                               .candidate = own.record->best.candidates[i]});

    bool has_radius = own.record->least > 0;

    close_search(&own);
    mc_release(context, points);
    context->work_limit = limit;
    mc_shrink(&search->shrinker, sites.sites, sites.count);
    mc_release(context, sites.sites);
    return has_radius;
}

static void
refuse(const McRadiusRecord *record)
{
    const McRequest *request = record->request;

    if (record->m == 0 && request->existing_count == 0)
        mc_fail(record->context, MC_FAULT_ARGUMENT, "Ask for at least one, or give existing sites.",
                "no radius is enough without any circle");
    if (record->least < record->largest)
        mc_fail(record->context, MC_FAULT_SIZE, "It may still be possible. Raise m or effort.",
                "no circles with a radius of up to %s were found that cover the share",
                MC_DIGITS(record->largest));
    if (request->shape.kind == MC_CAP || isfinite(record->radius))
        mc_fail(record->context, MC_FAULT_ARGUMENT,
                "Ask for more circles or a smaller share, or allow more centres.",
                "the share needs a radius of over %s, which is the most that a circle can have",
                MC_DIGITS(record->largest));
    mc_fail(record->context, MC_FAULT_ARGUMENT, "Add candidates, or relax the rules.",
            "no radius is enough, because no centre is allowed");
}

McRadiusAnswer
mc_smallest_radius(McContext *context, const McRequest *request, int64_t m, double share)
{
    uint64_t before = context->work;

    mc_check_count(context, "m", m);
    mc_check_share(context, share);

    McRadiusSearch search = open_search(context, request, m, share);
    McRadiusRecord *record = search.record;
    size_t count = request->points.count, size = SAMPLE_POINTS + SAMPLE_POINTS_A_CIRCLE * record->m;
    bool sampled = request->points.total_weight > 0 && share < 1 &&
                   mc_wants(context, MC_RADIUS_SAMPLE, count / SAMPLE_RATIO >= size);

    mc_start_clock(&(McTerms){context, .total = request->points.total_weight}, request->effort,
                   (double) count, before);
    if (!sampled || !start_from_sample(&search, MC_MIN(size, count / 2 + 1)))
        mc_offer_heaviest(&search.shrinker);
    bisect(&search, sampled ? SAMPLE_EPS / 2 : 0.5);
    if (record->radius > (request->shape.kind == MC_CAP ? record->largest : MC_SIZE_MOST))
        refuse(record);

    McRadiusAnswer answer = mc_radius_answer(record);

    close_search(&search);
    return answer;
}
