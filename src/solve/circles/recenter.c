/*
 * recenter.c
 *    Moving circles towards their people, without losing any.
 *
 * This is Cooper's alternation. Each point in reach goes to its nearest centre, and each centre to
 * the place with the shortest trips that keeps its points. Points that come into reach count from
 * then on, but may not leave the trips of those covered at first longer in all than they were.
 */
#include "solve/circles/recenter.h"

#include "base/digits.h"
#include "base/random.h"
#include "proof/instance.h"
#include "shapes/kinds.h"
#include "solve/circles/relocate.h"

/* A stage ends with a round that saves less than `gain` of the trips and covers nobody new. */
static const struct Stage
{
    double tolerance, gain;
} stages[] = {{1e-3, 1e-3}, {1e-5, 1e-4}};

/* On even weight, centres creep for hundreds of rounds and save under a percent by it. */
#define ROUNDS_MOST 60

typedef struct Plan
{
    const McRequest *request;
    double margin;
    McShape *shape;
    McRules *rules;
    McVoronoi voronoi;
    McRelocator relocator;
    McSiteIndex index; /* of the centres that move */

    McVertex *centers; /* those that move, and then the existing ones */
    size_t count;
    uint64_t *settled; /* for each, a hash of the points with which it last stayed where it was */

    bool *original; /* by row: covered by the given centres */
    double spare;   /* by how much those rows' trips are shorter than they were, at least */
} Plan;

/* Whether a circle at the owner covers a row, with the growth that maxcov_place allows it. */
static bool
is_in_reach(Plan *plan, size_t row)
{
    McVoronoi *voronoi = &plan->voronoi;
    const McShape *shape = plan->shape;
    double radius = shape->template.radius, gap = mc_voronoi_reach(voronoi, row) - radius;
    McVertex place = mc_voronoi_place(voronoi, row);
    McLine line;

    if (fabs(gap) > mc_embedding_error(&voronoi->embedding, radius) +
                        mc_shape_leeway(shape, place) * mc_frame_width(&shape->frame))
        return gap < 0;
    mc_voronoi_refine(voronoi, row);

    McVertex center = plan->centers[voronoi->owners[row]];
    McOutline outline = shape->geometry->outline(shape, center, &place, 1);

    return mc_shape_covers(shape, &outline, row, MC_INSIDE, &line);
}

/* Gives each point in reach to its nearest centre, and returns how many there are. */
static size_t
allocate(Plan *plan)
{
    McVoronoi *voronoi = &plan->voronoi;
    size_t covered = 0;

    mc_voronoi_assign(voronoi, plan->centers, plan->count + plan->request->existing_count);
    for (size_t row = 0; row < voronoi->view->count; row++)
    {
        if (voronoi->owners[row] != MC_NO_PLACE && !is_in_reach(plan, row))
            voronoi->owners[row] = MC_NO_PLACE;
        covered += voronoi->owners[row] != MC_NO_PLACE;
        mc_work_at(voronoi->context, row, 15);
    }
    mc_voronoi_group(voronoi);
    return covered;
}

/* The centre must not be in the index. A given one only has to pass the caller's own test. */
static bool
keeps_rules(Plan *plan, const McSite *site)
{
    if (!plan->rules)
        return true;
    plan->rules->given = true;

    bool admitted = mc_rules_admit(plan->rules, site, &plan->index);

    plan->rules->given = false;
    return admitted;
}

/* Any rim that is left then stays as near as it has come. */
static void
gain_margin(Plan *plan, McMove *move)
{
    if (mc_shorten_reach(&plan->relocator, move))
        move->forced = false;
    if (!move->forced)
        move->outer =
            fmin(fmax(mc_reach_from(&plan->relocator, move->owner, move->center), move->inner),
                 move->outer);
}

/* Returns what the move saves of the trips. */
static double
shorten_trips(Plan *plan, McMove *move)
{
    McRelocator *relocator = &plan->relocator;
    McMove start = *move, original = *move;

    if (!mc_shorten_trips(relocator, move))
        return 0;
    original.counted = plan->original;

    double before = mc_trips_to(relocator, &original, start.center);
    double saved = before - mc_trips_to(relocator, &original, move->center);

    if (!start.forced && saved < -plan->spare)
    {
        (void) mc_shorten_trips(relocator, &original);
        move->center = original.center;
        saved = before - mc_trips_to(relocator, &original, move->center);
    }
    plan->spare = fmax(plan->spare + saved, 0);
    return fabs(mc_trips_to(relocator, &start, start.center) -
                mc_trips_to(relocator, &start, move->center));
}

static uint64_t
hash_members(const McVoronoi *voronoi, size_t owner, size_t stage)
{
    uint64_t hash = stage + 1;

    for (size_t i = voronoi->starts[owner]; i < voronoi->starts[owner + 1]; i++)
    {
        hash += mc_scramble(voronoi->members[i] + UINT64_C(1));
        mc_work(voronoi->context, 2);
    }
    return hash;
}

/* Returns by how much the trips have changed, or infinity after a move that a rule has forced. */
static double
relocate(Plan *plan, uint32_t owner, size_t stage)
{
    double radius = plan->shape->template.radius;
    McSite site = mc_shape_site(plan->shape, plan->centers[owner]);
    uint64_t hash = hash_members(&plan->voronoi, owner, stage);

    if (!mc_site_is_mapped(&site) || (plan->settled[owner] == hash && !plan->index.spacing))
        return 0;
    mc_site_index_remove(&plan->index, &site);

    bool forced = !keeps_rules(plan, &site);
    McMove move = {
        owner, site.center, forced, radius - plan->margin, radius, stages[stage].tolerance, NULL};

    if (plan->margin > 0)
        gain_margin(plan, &move);

    double change = shorten_trips(plan, &move);
    bool moved = move.center.x != site.center.x || move.center.y != site.center.y;

    plan->settled[owner] = moved ? 0 : hash;
    plan->centers[owner] = (McVertex){move.center.x + 0.0, move.center.y + 0.0};
    site = mc_shape_site(plan->shape, plan->centers[owner]);
    mc_site_index_add(&plan->index, &site);
    return forced && moved ? INFINITY : change;
}

static void
alternate(Plan *plan)
{
    const McVoronoi *voronoi = &plan->voronoi;
    size_t covered = allocate(plan), stage = 0;

    for (size_t row = 0; row < voronoi->view->count; row++)
    {
        plan->original[row] = voronoi->owners[row] != MC_NO_PLACE;
        mc_work_at(voronoi->context, row, 1);
    }
    for (int round = 1; stage < sizeof stages / sizeof *stages; round++)
    {
        double change = 0, trips = 0;
        size_t before = covered;

        for (uint32_t i = 0; i < plan->count; i++)
        {
            change += relocate(plan, i, stage);
            trips += mc_trips_to(&plan->relocator, &(McMove){.owner = i}, plan->centers[i]);
        }
        covered = allocate(plan);
        if (covered < before)
            MC_FAIL_INTERNAL(voronoi->context, "moving the centres has lost a point");
        stage +=
            round >= ROUNDS_MOST || (change <= stages[stage].gain * trips && covered == before);
    }
}

static void
check_rules(Plan *plan, const int32_t *labels)
{
    for (size_t i = 0; i < plan->count; i++)
    {
        McSite site = mc_shape_site(plan->shape, plan->centers[i]);

        mc_site_index_remove(&plan->index, &site);
        if (!keeps_rules(plan, &site))
            mc_fail(plan->shape->context, MC_FAULT_ARGUMENT,
                    "Relax the rules, or place the circles under them with maxcov_place.",
                    "centers[%lld] at (%s,%s) breaks a rule, and no allowed place was found that "
                    "keeps its points",
                    labels ? (long long) labels[i] : (long long) i + 1, MC_DIGITS(site.center.x),
                    MC_DIGITS(site.center.y));
        mc_site_index_add(&plan->index, &site);
        mc_work(plan->shape->context, 50);
    }
}

static McRecentered
describe(const Plan *plan, size_t owner)
{
    const McVoronoi *voronoi = &plan->voronoi;
    const McShape *shape = plan->shape;
    McRecentered site = {.outline = shape->geometry->outline(shape, plan->centers[owner], NULL, 0)};
    McSum load = {0};

    for (size_t i = voronoi->starts[owner]; i < voronoi->starts[owner + 1]; i++)
    {
        mc_sum_add(&load, voronoi->view->points[voronoi->members[i]].weight);
        mc_work(voronoi->context, 5);
    }

    double sum = mc_sum_value(&load);

    for (size_t i = voronoi->starts[owner]; i < voronoi->starts[owner + 1]; i++)
    {
        size_t row = voronoi->members[i];
        McVertex place = mc_voronoi_place(voronoi, row);

        site.mean_distance += voronoi->view->points[row].weight / sum * voronoi->distances[row];
        site.max_distance = fmax(site.max_distance, mc_voronoi_reach(voronoi, row));
        if (voronoi->distances[row] > shape->template.radius * (1 - MC_SLACK))
            site.outline.radius =
                fmax(site.outline.radius,
                     shape->geometry->outline(shape, plan->centers[owner], &place, 1).radius);
        mc_work(voronoi->context, 10);
    }

    /* Each cell's weight is rounded up, so their sum can pass the total, which is not. */
    site.load = voronoi->spreads ? fmin(sum, voronoi->view->total_weight) : sum;
    return site;
}

static void
check_request(McContext *context, const McRequest *request, double margin)
{
    mc_check_request(context, request);
    if (request->shape.kind != MC_CIRCLE && request->shape.kind != MC_CAP)
        mc_fail(context, MC_FAULT_ARGUMENT, "Make it with maxcov_circle(radius).",
                "shape must be a circle");
    if (!(margin >= 0 && margin < request->shape.radius))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL,
                "margin must be at least 0 and below the radius of %s, not %s",
                MC_DIGITS(request->shape.radius), MC_DIGITS(margin));
}

static void
open_plan(Plan *plan, McContext *context)
{
    const McRequest *request = plan->request;

    plan->shape = mc_shape_create(context, &request->shape, &request->points, false);
    plan->rules =
        mc_rules_create(plan->shape, &request->rules, request->existing, request->existing_count);
    plan->index.spacing = mc_rules_spacing(plan->rules);
    plan->voronoi = mc_voronoi_create(context, &request->points,
                                      mc_embedding_for(&request->shape, request->shape.radius));
    plan->relocator =
        (McRelocator){&plan->voronoi, plan->shape, plan->rules, .others = &plan->index};
    plan->centers = MC_NEW(context, McVertex, plan->count + request->existing_count);
    plan->settled = MC_NEW_ZERO(context, uint64_t, plan->count);
    plan->original = MC_NEW(context, bool, request->points.count);
    for (size_t i = 0; i < plan->count + request->existing_count; i++)
    {
        plan->centers[i] =
            i < plan->count ? request->candidates[i] : request->existing[i - plan->count];

        McSite site = mc_shape_site(plan->shape, plan->centers[i]);

        if (i < plan->count)
            mc_site_index_add(&plan->index, &site);
        mc_work(context, 50);
    }
}

static void
close_plan(Plan *plan, McContext *context)
{
    mc_release(context, plan->original);
    mc_release(context, plan->settled);
    mc_release(context, plan->centers);
    mc_relocator_release(&plan->relocator);
    mc_voronoi_release(&plan->voronoi);
    mc_site_index_release(&plan->index);
    mc_rules_destroy(plan->rules);
    mc_shape_destroy(plan->shape);
}

McRecentered *
mc_recenter(McContext *context, const McRequest *request, double margin, const int32_t *labels)
{
    Plan plan = {request, margin, .count = request->candidate_count};

    check_request(context, request, margin);

    McRecentered *sites = MC_NEW(context, McRecentered, plan.count);

    if (plan.count == 0)
        return sites;
    open_plan(&plan, context);
    alternate(&plan);
    check_rules(&plan, labels);
    for (size_t row = 0; row < request->points.count; row++)
    {
        if (plan.voronoi.owners[row] != MC_NO_PLACE)
            mc_voronoi_refine(&plan.voronoi, row);
        mc_work_at(context, row, 1);
    }
    mc_voronoi_group(&plan.voronoi);
    for (size_t i = 0; i < plan.count; i++)
        sites[i] = describe(&plan, i);
    close_plan(&plan, context);
    return sites;
}
