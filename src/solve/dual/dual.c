/*
 * dual.c
 *    Steps that improve the bound.
 *
 * Multipliers are sought on a sketch, where a round is cheap and its bound is only an estimate.
 * They are certified on the real points, or on fat ones, when the estimate says that will end the
 * search; and now and then in any case, so that giving up still leaves a good bound.
 */
#include "solve/dual/dual.h"

#include "points/grid/coarse.h"
#include "solve/common/tuning.h"

/* The first round that is certified whatever the estimate. Each later one is twice as late. */
#define FIRST_ROUTINE_ROUND 12

/* Nor is any before the search has cost this much a point, several times what a pass does. */
#define ROUTINE_WORK_A_POINT 1000

/* Certifying uses most of what is to spare, and fat points may take about half of that. */
#define SPARE_USED 0.9
#define FAT_PART 0.55

/* Each pass that fails to end the search takes this part off what is thought to be spare. */
#define CARE_A_FAILURE 0.1

/* A pass costs about this much work a covered point, plus this much over its tolerance. */
#define PASS_WORK 20
#define PASS_WORK_BY_TOLERANCE 1

/* With this much to spare a pass is as cheap as it gets. */
#define SPARE_AMPLE 0.1

/* Lumps add about 2 / 4^depth to the price, and a finer level costs as much as eight rounds. */
#define SLOW_PROGRESS 0.25

/* A sketch is left once it cannot be expected to spare this part of the gap. */
#define SPARE_WANTED 0.1

/* The part of its width that a clique gives up, so that pricing need not follow its edge far. */
#define CLIQUE_LOSS_OF_GAP 0.1
#define CLIQUE_LOSS_LEAST 1e-3

void
mc_dual_release(McDual *dual)
{
    if (dual->pool)
        mc_pool_destroy(dual->pool);
}

void
mc_dual_retarget(McDual *dual, bool close_by)
{
    if (!close_by)
        *dual = (McDual){.pool = dual->pool, .heeds_spacing = dual->heeds_spacing};
    if (!dual->pool)
        return;
    dual->pool->rounds = 0;
    dual->pool->estimate = INFINITY;
    dual->pool->master.lp.value = 0;
}

/* The part of the bound that is paid to the shapes, and so is widened by a tolerance. */
static double
paid(const McDual *dual, const McAim *aim)
{
    return fmax(mc_pool_paid(dual->pool, aim->m), 1e-3 * (double) aim->record->covered[aim->m]) + 1;
}

void
mc_dual_refine(McDual *dual, const McAim *aim)
{
    const McLevel *level = dual->pool->multipliers->level;

    dual->bias = 0;
    if (level->kind != MC_LEVEL_EXACT)
        dual->pool = mc_pool_refine(dual->pool, mc_levels_sketch(aim->levels, level->depth + 1));
}

/*
 * Fat points that are fine where shapes hold nearly the price, and coarse where they hold
 * much less. Returns false if they would be too many to be worth it.
 */
static bool
merge_to_fit(const McDual *dual, const McAim *aim, double tolerance, McLevel *level)
{
    const McColumnPool *pool = dual->pool;
    const McGrid *grid = aim->problem->grid;
    int finest = MC_MAX(mc_fat_depth(FAT_PART * tolerance), pool->multipliers->level->depth);

    if (finest > MC_DEPTH_MOST)
        return false;

    uint8_t *depths = MC_NEW(grid->context, uint8_t, grid->active);

    for (size_t cell = 0; cell < grid->active; cell++)
    {
        double below = pool->master.price / (1 + (double) pool->multipliers->cell_peaks[cell]) - 1;
        int depth = MC_MIN(mc_fat_depth(below / (2 + 2 * dual->failures)), finest);

        depths[cell] = (uint8_t) MC_MAX(depth, pool->multipliers->level->depth);
        mc_work(grid->context, 50);
    }

    bool few = mc_wants(grid->context, MC_FAT_POINTS,
                        (double) mc_coarse_count(grid, depths) <=
                            FAT_FRACTION * (double) grid->exact.count);

    if (few)
        *level = mc_coarse_create(grid, MC_LEVEL_FAT, finest, depths);
    mc_release(grid->context, depths);
    return few;
}

/* With `admitting`, the shapes that the pass finds above the price join the pool. */
static void
certify(McDual *dual, const McAim *aim, double tolerance, bool admitting)
{
    McLevel fat = {0};
    bool merged = merge_to_fit(dual, aim, tolerance, &fat);
    McMultipliers *multipliers =
        mc_pool_multipliers(dual->pool, merged ? &fat : &aim->problem->grid->exact);

    if (mc_pool_price(dual->pool, multipliers,
                      merged ? tolerance - mc_fat_loss(fat.depth) : tolerance, admitting))
    {
        double bound = (double) mc_multipliers_bound(multipliers, aim->m, aim->record);

        dual->bias = fmax(bound - dual->pool->estimate - tolerance * paid(dual, aim), 0);
        mc_note_use(aim->problem->context, MC_LIFTED_MULTIPLIERS);
    }
    mc_multipliers_destroy(multipliers);
    mc_level_release(aim->problem->context, &fat);
    dual->certified_round = dual->rounds;
}

void
mc_dual_prepare(McDual *dual, const McAim *aim)
{
    if (dual->pool)
        return;

    const McSite *sites;
    size_t count = mc_record_sites(aim->record, aim->m, &sites);
    const McLevel *level = mc_levels_sketch(aim->levels, mc_aim_depth(aim));

    dual->pool = mc_pool_create(aim->problem, level, sites, count, mc_aim_margin(aim));
}

/*
 * The tolerance that would just leave the estimate within the goal. Failures make it more careful.
 */
static double
spare_of(const McDual *dual, const McAim *aim)
{
    return ((double) mc_aim_need(aim) - dual->pool->estimate - dual->bias) / paid(dual, aim) /
           (1 + CARE_A_FAILURE * dual->failures);
}

/* Whether there are multipliers, on a sketch, that have not been certified yet. */
static bool
is_fresh(const McDual *dual)
{
    const McColumnPool *pool = dual->pool;

    return pool && pool->rounds > 0 && dual->certified_round < dual->rounds &&
           pool->multipliers->level->kind != MC_LEVEL_EXACT;
}

/*
 * The wider the tolerance, the cheaper the pass, and more search widens it. So the search goes on
 * until it has cost about as much as the pass would.
 */
bool
mc_dual_is_ripe(const McDual *dual, const McAim *aim)
{
    if (!is_fresh(dual) || spare_of(dual, aim) <= 0)
        return false;

    const McGrid *grid = aim->problem->grid;
    double points = (double) grid->exact.count * (double) aim->record->covered[aim->m] /
                    (double) grid->weight.active;

    return spare_of(dual, aim) > SPARE_AMPLE ||
           (double) aim->searched >
               points * (PASS_WORK + PASS_WORK_BY_TOLERANCE / spare_of(dual, aim));
}

void
mc_dual_certify(McDual *dual, const McAim *aim, bool admitting)
{
    certify(dual, aim, fmin(SPARE_USED * spare_of(dual, aim), 0.5), admitting);
    dual->failures++;
}

void
mc_dual_certify_anyway(McDual *dual, const McAim *aim)
{
    certify(dual, aim, ROUTINE_TOLERANCE_LEAST, true);
}

void
mc_dual_step(McDual *dual, const McAim *aim)
{
    mc_dual_prepare(dual, aim);

    McColumnPool *pool = dual->pool;
    double spare = spare_of(dual, aim),
           gap = (pool->estimate - pool->master.lp.value) / paid(dual, aim);

    if (mc_dual_is_ripe(dual, aim))
    {
        mc_dual_certify(dual, aim, true);
        return;
    }

    bool due = dual->rounds >= MC_MAX(FIRST_ROUTINE_ROUND, 2 * dual->certified_round) &&
               aim->searched > ROUTINE_WORK_A_POINT * aim->problem->grid->exact.count;

    if (is_fresh(dual) && mc_wants(aim->problem->context, MC_ROUTINE_PASS, due))
    {
        mc_note_use(aim->problem->context, MC_ROUTINE_PASS);
        certify(dual, aim, fmin(fmax(fmax(gap, -spare / 2), ROUTINE_TOLERANCE_LEAST), 0.1), true);
        return;
    }

    /*
     * A sketch's lumps raise its relaxation, so a finer one may be lower. It is taken once this one
     * is nearly solved, or would not do after as many rounds again; but not while these cheaper
     * rounds gain more than that would.
     */
    double progress = pool->progress / paid(dual, aim), foreseen = spare + progress * pool->rounds;

    if (pool->rounds >= ROUNDS_BEFORE_REFINING && spare < TOLERANCE_MOST &&
        progress < ldexp(SLOW_PROGRESS, -2 * pool->multipliers->level->depth) &&
        (gap < fmax(-spare, mc_aim_gap(aim) / 8) || foreseen < SPARE_WANTED * mc_aim_gap(aim)))
        mc_dual_refine(dual, aim);
    if (dual->heeds_spacing)
        mc_pool_heed_spacing(dual->pool,
                             fmax(CLIQUE_LOSS_OF_GAP * mc_aim_gap(aim), CLIQUE_LOSS_LEAST));
    mc_pool_round(dual->pool, aim->record, aim->m,
                  fmin(fmax(gap * TOLERANCE_OF_GAP, TOLERANCE_LEAST), TOLERANCE_MOST));
    dual->rounds++;
}
