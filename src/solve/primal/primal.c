/*
 * primal.c
 *    Steps that improve the placement.
 *
 * Each attempt anneals for longer than the last, starting in turn from the master LP's amounts
 * and from the best placement so far. The result is crossed with that placement, so every town
 * keeps whichever arrangement is better.
 */
#include "solve/primal/primal.h"

#include "solve/primal/crossover.h"
#include "solve/primal/displacement.h"
#include "solve/primal/greedy.h"
#include "solve/primal/packing.h"
#include "solve/common/tuning.h"

/* Lattices are tried for so many shapes or more, once the search has cost about what that does.
 * They do not keep a spacing wider than a shape. */
#define PACKING_SHAPES 16
#define PACKING_WORK 100000000
#define PACKING_WORK_A_POINT 300

/* Before each attempt they get this part of the work so far: on uneven points they are in vain. */
#define PACKING_PART 4

/* Sweeps in the first attempt, and the factor from one attempt to the next. */
#define FIRST_SWEEPS 10
#define SWEEP_GROWTH 1.4

/* Under a spacing, an attempt tries a displacement for every so many sweeps. */
#define SWEEPS_A_DISPLACEMENT 4

/* Before this attempt, greedy starts afresh and keeps clear of the regions' edges. */
#define CAUTIOUS_ATTEMPT 1

/* A packing melts near the first temperature. Reheating to the second keeps its outline. */
#define MELTING_HEAT 0.022
#define SOFTENING_HEAT 0.013
#define COLDEST_HEAT 0.0005

/*
 * Two thirds of the sweeps cool by this factor, on a sketch no finer than this: heat blurs detail.
 */
#define HOT_COOLING 5
#define HOT_DEPTH 4

/* An exchange tries one more shape for every so many. */
#define SHAPES_AN_EXCHANGE 20

/* A sketch may overstate a placement by this part of the gap. */
#define FLATTERY_PART (1.0 / 6)

/* Towns are compared on the exact points, unless those are this many times the sketch's. */
#define CROSSOVER_FACTOR 3

/* Once the search has cost this much a point, sketches also grow finer as a matter of course. */
#define FINER_WORK_A_POINT 1000

static McAccuracy
accuracy_of(const McAim *aim)
{
    return (McAccuracy){
        fmin(fmax(mc_aim_gap(aim) / 2, GREEDY_TOLERANCE_LEAST), GREEDY_TOLERANCE_MOST),
        GREEDY_OPTIMISM, false};
}

static McPlacement
best_placement(const McAim *aim, const McLevel *level)
{
    const McSite *sites;
    size_t count = mc_record_sites(aim->record, aim->m, &sites);

    return mc_placement_create(aim->problem, level, sites, count);
}

/* Counts the placement afresh from its sites. */
static void
rebuild(McPlacement *placement, const McLevel *level)
{
    McSites list = placement->list;

    placement->list = (McSites){0};
    mc_placement_release(placement);
    *placement = mc_placement_create(placement->problem, level, list.sites, list.count);
    mc_release(placement->problem->context, list.sites);
}

static void
relevel(McPlacement *placement, const McLevel *level)
{
    if (level != placement->level)
        rebuild(placement, level);
}

/* Where a sketch shows nothing more to gain, the exact points may. */
static void
fill(const McAim *aim, McPlacement *placement)
{
    McAccuracy accuracy = accuracy_of(aim);

    mc_placement_trim(placement, aim->m);
    (void) mc_greedy_fill(placement, aim->m, MC_HUGE, accuracy);
    if (placement->list.count == aim->m)
        return;
    relevel(placement, &aim->problem->grid->exact);
    (void) mc_greedy_fill(placement, aim->m, MC_HUGE, accuracy);
}

/* Anneals while hot on the placement's level, and then on a finer one. */
static void
anneal(McPrimal *primal, McPlacement *placement, const McLevel *fine, size_t sweeps, double hottest)
{
    double middle = hottest / HOT_COOLING;

    mc_anneal(primal->annealer, placement, (McSchedule){sweeps - sweeps / 3, hottest, middle});
    relevel(placement, fine);
    mc_anneal(primal->annealer, placement, (McSchedule){sweeps / 3, middle / 2, COLDEST_HEAT});
}

void
mc_primal_start(McPrimal *primal, const McAim *aim)
{
    primal->depth = MC_MAX(primal->depth, mc_aim_depth(aim) + 1);

    McPlacement placement = best_placement(aim, mc_levels_sketch(aim->levels, primal->depth));

    fill(aim, &placement);
    (void) mc_record_offer(aim->record, placement.list.sites, placement.list.count);
    mc_placement_release(&placement);
}

/* A site on a region's edge may claim points that no outline there holds. This takes none such. */
static void
offer_cautiously(const McAim *aim)
{
    McPlacement placement = mc_placement_create(aim->problem, &aim->problem->grid->exact, NULL, 0);

    mc_note_use(aim->problem->context, MC_CAUTIOUS_GREEDY);
    (void) mc_greedy_fill(&placement, aim->m, MC_HUGE,
                          (McAccuracy){.tolerance = accuracy_of(aim).tolerance, .cautious = true});
    if (!mc_out_of_work(aim->problem->context))
        (void) mc_record_offer(aim->record, placement.list.sites, placement.list.count);
    mc_placement_release(&placement);
}

static McPlacement
rounded_placement(McPrimal *primal, const McAim *aim, const McLevel *level,
                  const McFractional *fractional)
{
    McSites drawn = mc_round_amounts(aim->problem->context, fractional, &primal->random);
    McPlacement placement = mc_placement_create(aim->problem, level, NULL, 0);

    for (size_t i = 0; i < drawn.count; i++)
        mc_squeeze_in(&placement, &drawn.sites[i]);
    mc_release(aim->problem->context, drawn.sites);
    return placement;
}

/* Adds some shapes, lets the others make room, and removes as many of those worth least. */
static void
exchange(McPrimal *primal, const McAim *aim, McPlacement *placement, McSchedule schedule)
{
    size_t extra = 1 + aim->m / SHAPES_AN_EXCHANGE;

    (void) mc_greedy_fill(placement, aim->m + extra, MC_HUGE, accuracy_of(aim));
    mc_anneal(primal->annealer, placement, schedule);
    mc_placement_trim(placement, aim->m);
}

int64_t
mc_primal_touched(const McAim *aim)
{
    const McProblem *problem = aim->problem;
    const McLevel *exact = &problem->grid->exact;
    uint64_t *touched = mc_marks_create(problem->grid);
    const McSite *sites;
    size_t count = mc_record_sites(aim->record, aim->m, &sites);
    int64_t weight = 0;

    for (size_t i = 0; i < count; i++)
    {
        const McScan *scan = mc_problem_scan(problem, exact, &sites[i], MC_TOUCH);

        weight += mc_scan_mark(scan, exact->weights, touched);
    }
    mc_release(problem->context, touched);
    return weight;
}

/* Crosses the placement with the best placement, and offers the result. */
static void
conclude(McPrimal *primal, const McAim *aim, McPlacement *placement)
{
    const McProblem *problem = aim->problem;
    const McLevel *exact = &problem->grid->exact;
    const McSite *best;
    size_t count = mc_record_sites(aim->record, aim->m, &best);

    if (mc_uses(problem->context, MC_CROSSOVER))
        mc_crossover(problem,
                     exact->count > CROSSOVER_FACTOR * placement->level->count ? placement->level
                                                                               : exact,
                     best, count, &placement->list, aim->m);
    rebuild(placement, placement->level);
    fill(aim, placement);
    (void) mc_record_offer(aim->record, placement->list.sites, placement->list.count);

    /* A sketch that flatters the placement is too coarse for the goal. */
    double flattery =
        (double) placement->covered / (double) MC_MAX(aim->record->covered[aim->m], 1) - 1;

    if (flattery > mc_aim_gap(aim) * FLATTERY_PART ||
        (primal->attempts % 4 == 3 && aim->searched > FINER_WORK_A_POINT * exact->count))
        primal->depth = MC_MIN(primal->depth, MC_DEPTH_MOST) + 1;
}

void
mc_primal_step(McPrimal *primal, const McAim *aim, const McFractional *fractional)
{
    const McSpacing *spacing = mc_rules_spacing(aim->problem->oracle->allowed.rules);
    uint64_t patience = fractional && !fractional->beats_goal ? PATIENCE : 1;
    bool stalled = aim->searched >
                   PACKING_WORK + patience * PACKING_WORK_A_POINT * aim->problem->grid->exact.count;

    if (primal->packings.m != aim->m)
        primal->packings = (McPackings){.m = aim->m};
    if (!primal->packings.finished &&
        mc_wants(aim->problem->context, MC_PACKINGS,
                 stalled && aim->m >= PACKING_SHAPES && !(spacing && spacing->reach > 1)))
        mc_offer_packings(&primal->packings, aim,
                          aim->problem->context->work + aim->searched / PACKING_PART);
    if (primal->attempts == CAUTIOUS_ATTEMPT &&
        mc_rules_have_regions(aim->problem->oracle->allowed.rules) &&
        !mc_allowed_is_list(&aim->problem->oracle->allowed))
        offer_cautiously(aim);
    if (mc_aim_is_met(aim))
        return;

    const McProblem *problem = aim->problem;
    int attempt = primal->attempts;
    bool rounded = fractional && attempt % 2 == 0 && mc_uses(problem->context, MC_ROUNDING);
    size_t sweeps = (size_t) (FIRST_SWEEPS * pow(SWEEP_GROWTH, MC_MIN(attempt, 60)));
    double hottest = rounded ? MELTING_HEAT : SOFTENING_HEAT;

    primal->depth = MC_MAX(primal->depth, mc_aim_depth(aim));

    const McLevel *fine = mc_levels_sketch(aim->levels, primal->depth);
    const McLevel *coarse = mc_levels_sketch(aim->levels, MC_MIN(primal->depth, HOT_DEPTH));
    McPlacement placement =
        rounded ? rounded_placement(primal, aim, coarse, fractional) : best_placement(aim, coarse);

    /* Among few points one shape can block all the better ones, so such attempts start with none.
     */
    if (mc_aim_is_spaced(aim) && mc_aim_is_tiny(aim) && attempt % 2 == 1)
        mc_placement_trim(&placement, 0);
    else
        fill(aim, &placement);
    for (size_t trial = 0; mc_aim_is_spaced(aim) && trial <= sweeps / SWEEPS_A_DISPLACEMENT &&
                           !mc_out_of_work(problem->context);
         trial++)
        mc_displace(&placement, aim->m, accuracy_of(aim), &primal->random);
    if (!rounded && mc_uses(problem->context, MC_EXCHANGE))
        exchange(primal, aim, &placement, (McSchedule){sweeps / 6, hottest / 4, hottest / 8});
    if (mc_uses(problem->context, MC_ANNEALING))
        anneal(primal, &placement, fine, sweeps, hottest);
    if (!mc_out_of_work(problem->context))
        conclude(primal, aim, &placement);
    mc_placement_release(&placement);
    primal->attempts++;
}
