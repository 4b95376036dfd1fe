/*
 * radius.c
 *    The smallest radius at which m circles cover a share: the continuous p-centre, with outliers.
 *
 * Each probe is the hunt of maxcov_fewest at one radius, aimed at m. It starts from the best
 * centres so far and from the points that were hard to cover at other radii, and whatever it ends
 * with is shrunk. A large set is first solved on a sample, so that only the last few probes see all
 * of it.
 */
#include "solve/circles/radius.h"

#include "base/digits.h"
#include "schedule/threshold.h"
#include "solve/call.h"
#include "solve/circles/shrink.h"

/* A probe's first allowance, and what it is charged for sorting the rows. */
#define FIRST_WORK 30000000
#define FIRST_WORK_A_POINT 1000
#define OPENING_WORK_A_POINT 150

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

typedef struct Search
{
    McRadiusRecord *record;
    McShrinker shrinker;
    bool *hard; /* by row: it has been in the sample of a cover */
} Search;

static void
offer_best(const McRadiusRecord *record, const McShape *shape, McRecord *circles)
{
    McSites sites = {0};

    for (size_t i = 0; i < record->best.count; i++)
    {
        McSite site = mc_shape_site(shape, record->best.places[i]);

        site.candidate = record->best.candidates[i];
        if (mc_site_is_mapped(&site))
            mc_sites_add(record->context, &sites, &site);
    }
    (void) mc_record_offer(circles, sites.sites, sites.count);
    mc_release(record->context, sites.sites);
}

/* Returns whether the hunt is still open. */
static bool
hunt(Search *search, McCall *call, McRecord *circles)
{
    McContext *context = search->record->context;
    McCover *cover = mc_search_cover(call->search);

    if (circles->most == 0 || circles->target.weight == 0 ||
        circles->least > (int64_t) circles->most)
        return false;
    (void) mc_search_begin(call->search, circles->most,
                           mc_goal_under(call->instance.terms.goal, circles->target.weight - 1));
    if (circles->spent == MC_HUGE && circles->least <= (int64_t) circles->most &&
        mc_uses(context, MC_CARRIED_WORK))
    {
        offer_best(search->record, call->instance.shape, circles);
        mc_cover_recall(cover, call->instance.problem.grid, search->hard);
    }

    McStatus status = mc_search_decide(call->search, UINT64_MAX);

    mc_cover_remember(cover, call->instance.problem.grid, search->hard);
    return status == MC_OPEN;
}

/* Returns whether more work could decide it. Sets *in_doubt if existing circles only touch cells.
 */
static bool
ask(Search *search, double radius, uint64_t work, bool keeps_touched, bool *in_doubt)
{
    McRadiusRecord *record = search->record;
    McContext *context = record->context;
    McRequest request = *record->request;
    uint64_t spent = context->work, limit = context->work_limit;
    McSites sites = {0};
    const McSite *found;
    McCall call;

    request.shape.radius = radius;
    request.method = MC_METHOD_AUTO;
    mc_call_open(&call, context, &request, (McScreening){INT64_MAX, 0, true, keeps_touched});
    context->work_limit = MC_MIN(work, limit - MC_MIN(spent, limit));

    McRecord *circles = mc_call_start(&call, (int64_t) record->m);

    *in_doubt = call.instance.presolve.doubt > 0;
    mc_radius_require(record, &call.instance, circles);

    bool open = hunt(search, &call, circles);

    mc_radius_conclude(record, &call.instance, circles);
    for (size_t i = 0, count = mc_record_sites(circles, circles->most, &found); i < count; i++)
        mc_sites_add(context, &sites, &found[i]);
    mc_call_close(&call);
    mc_work_settle(context, context->work + spent + OPENING_WORK_A_POINT * request.points.count);
    context->work_limit = limit;
    mc_shrink(&search->shrinker, sites.sites, sites.count);
    mc_release(context, sites.sites);
    return open;
}

static McBracket
bracket_of(const McRadiusRecord *record)
{
    return (McBracket){record->least, record->radius, SPREADS_APART * record->spread};
}

/* For the bound, a cell that an existing circle touches is covered. For the placement it is not. */
static bool
probe(void *state, double radius, uint64_t work, McBracket *bracket)
{
    Search *search = state;
    bool in_doubt, open = ask(search, radius, work, false, &in_doubt);

    if (in_doubt && search->record->least < radius && search->record->radius > radius)
        open |= ask(search, radius, work, true, &in_doubt);
    *bracket = bracket_of(search->record);
    return open;
}

static Search
open_search(McContext *context, const McRequest *request, int64_t m, double share)
{
    Search search = {.record = mc_radius_record_create(context, request, m, share)};

    search.shrinker = mc_shrinker_create(search.record);
    search.hard = MC_NEW_ZERO(context, bool, request->points.count);
    return search;
}

static void
close_search(Search *search)
{
    mc_release(search->record->context, search->hard);
    mc_shrinker_release(&search->shrinker);
    mc_radius_record_destroy(search->record);
}

static void
bisect(Search *search, double first_step)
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

/* Rows at even steps of the weight, or of the rows if all must be covered. Returns how many. */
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

        passed += (double) size * (record->share < 1 ? point.weight / view->total_weight
                                                     : (point.weight > 0) / (double) view->count);
        if (floor(passed) > before)
            sample[count++] = (McPoint){point.x, point.y, floor(passed) - before};
        mc_work_at(record->context, row, 5);
    }
    return count;
}

/* Offers the centres that suit a sample. Returns whether the sample needs a radius above 0. */
static bool
start_from_sample(Search *search, size_t size)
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

    Search own = open_search(context, &request, (int64_t) record->m, record->share);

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

    Search search = open_search(context, request, m, share);
    McRadiusRecord *record = search.record;
    size_t count = request->points.count, size = SAMPLE_POINTS + SAMPLE_POINTS_A_CIRCLE * record->m;
    bool sampled = request->points.total_weight > 0 &&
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
