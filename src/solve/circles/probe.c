/*
 * probe.c
 *    Asking whether m circles of one radius cover the share.
 *
 * If a few circles must cover everything, a few hundred points decide it. So it covers only a core
 * of the points, and adds to the core those that this misses. Branching can then close a gap that
 * the relaxation of all the points leaves open.
 */
#include "solve/circles/probe.h"

#include "solve/call.h"

/* What a call is charged for sorting the rows. */
#define OPENING_WORK_A_POINT 150

/* With 40 circles, or a larger core, the hunt on all the points narrows the radius more. */
#define CORE_CIRCLES_MOST 32
#define CORE_POINTS_MOST 1000

/* Shrinking takes several passes over the rows, and seldom gains more than this factor. */
#define WORTH_SHRINKING 1.1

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

/* One question at one radius. */
typedef struct Question
{
    McView points; /* all of them, or the core */
    double radius;
    uint64_t deadline;
    bool keeps_touched; /* as in McScreening */
} Question;

typedef struct Reply
{
    McSites sites; /* the best that were found */
    bool enough;
    bool open;     /* more work could decide it */
    bool in_doubt; /* existing circles only touch some cells */
} Reply;

/* Returns whether the hunt is still open. */
static bool
hunt(McRadiusSearch *search, McCall *call, McRecord *circles)
{
    if (circles->most == 0 || circles->target.weight == 0 ||
        circles->least > (int64_t) circles->most)
        return false;
    (void) mc_search_begin(call->search, circles->most,
                           mc_goal_under(call->instance.terms.goal, circles->target.weight - 1));
    if (circles->spent == MC_HUGE && circles->least <= (int64_t) circles->most &&
        mc_uses(circles->context, MC_CARRIED_CENTERS))
        offer_best(search->record, call->instance.shape, circles);
    return mc_search_decide(call->search, UINT64_MAX) == MC_OPEN;
}

/* A call has a clock of its own, which starts at 0. */
static Reply
ask(McRadiusSearch *search, Question question)
{
    McRadiusRecord *record = search->record;
    McContext *context = record->context;
    McRequest request = *record->request;
    uint64_t spent = context->work, limit = context->work_limit;
    uint64_t deadline = MC_MIN(question.deadline, limit);
    const McSite *found;
    McCall call;

    request.points = question.points;
    request.shape.radius = question.radius;
    request.method = MC_METHOD_AUTO;
    mc_call_open(&call, context, &request,
                 (McScreening){INT64_MAX, 0, true, question.keeps_touched});
    context->work_limit = deadline - MC_MIN(spent, deadline);

    McRecord *circles = mc_call_start(&call, (int64_t) record->m);
    Reply reply = {.in_doubt = call.instance.presolve.doubt > 0};

    mc_radius_require(record, &call.instance, circles);
    reply.open = hunt(search, &call, circles);
    reply.enough = circles->spent < MC_HUGE;
    mc_radius_conclude(record, &call.instance, circles);
    for (size_t i = 0, count = mc_record_sites(circles, circles->most, &found); i < count; i++)
        mc_sites_add(context, &reply.sites, &found[i]);
    mc_call_close(&call);
    mc_work_settle(context, context->work + spent + OPENING_WORK_A_POINT * request.points.count);
    context->work_limit = limit;
    return reply;
}

/* Whatever it ends with is shrunk, since even too few circles at this radius may need little more.
 */
static Reply
ask_about_all(McRadiusSearch *search, double radius, uint64_t work, bool keeps_touched)
{
    McContext *context = search->record->context;
    Reply reply = ask(search, (Question){search->record->request->points, radius,
                                         context->work + work, keeps_touched});

    mc_shrink(&search->shrinker, reply.sites.sites, reply.sites.count);
    mc_release(context, reply.sites.sites);
    return reply;
}

static bool
is_decided(const McRadiusRecord *record, double radius)
{
    return record->least >= radius || record->radius <= radius;
}

/* Of the rows that the last offer misses at this radius, each centre's farthest joins the core. */
static bool
grow_core(McRadiusSearch *search, double radius)
{
    const McVoronoi *voronoi = &search->record->trial->voronoi;
    McContext *context = voronoi->context;
    size_t count = voronoi->tree.count, before = search->record->core.count;
    uint32_t *farthest = MC_NEW(context, uint32_t, count);

    mc_fill(context, farthest, 0xff, count * sizeof *farthest);
    for (size_t row = 0; row < voronoi->view->count; row++)
    {
        uint32_t owner = voronoi->owners[row];

        mc_work_at(context, row, 3);
        if (owner != MC_NO_PLACE && !search->in_core[row] &&
            mc_voronoi_reach(voronoi, row) > (farthest[owner] == MC_NO_PLACE
                                                  ? radius
                                                  : mc_voronoi_reach(voronoi, farthest[owner])))
            farthest[owner] = (uint32_t) row;
    }
    for (size_t i = 0; i < count; i++)
    {
        if (farthest[i] == MC_NO_PLACE)
            continue;
        search->in_core[farthest[i]] = true;
        mc_radius_add_to_core(search->record, farthest[i]);
    }
    mc_release(context, farthest);
    return search->record->core.count > before;
}

/* Returns whether it has used up the work. */
static bool
ask_about_core(McRadiusSearch *search, double radius, uint64_t work)
{
    McRadiusRecord *record = search->record;
    McContext *context = record->context;
    uint64_t deadline = MC_MIN(context->work + work, context->work_limit);
    bool grown = record->core.count > 0 || grow_core(search, 0);

    while (grown && !is_decided(record, radius) && context->work < deadline)
    {
        Reply reply = ask(search, (Question){record->core, radius, deadline, false});
        double needed =
            reply.enough ? mc_radius_offer(record, reply.sites.sites, reply.sites.count) : INFINITY;

        mc_release(context, reply.sites.sites);
        grown = isfinite(needed) && grow_core(search, radius);
        if (needed < WORTH_SHRINKING * record->radius)
            mc_shrink_offer(&search->shrinker, needed);
    }
    return context->work >= deadline;
}

/* For the bound, a cell that an existing circle touches is covered. For the placement it is not. */
bool
mc_probe_radius(McRadiusSearch *search, double radius, uint64_t work)
{
    McRadiusRecord *record = search->record;
    bool has_core = record->share == 1 && isfinite(record->radius) &&
                    record->m <= CORE_CIRCLES_MOST && record->core.count <= CORE_POINTS_MOST &&
                    mc_uses(record->context, MC_RADIUS_CORE);

    if ((has_core && ask_about_core(search, radius, work)) || is_decided(record, radius))
        return !is_decided(record, radius);

    Reply reply = ask_about_all(search, radius, work, false);

    if (reply.in_doubt && !is_decided(record, radius))
        reply.open |= ask_about_all(search, radius, work, true).open;
    return reply.open;
}
