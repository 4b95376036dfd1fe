/*
 * fewest.c
 *    As few shapes as reach a target.
 *
 * Greedy gives a number that is enough. The search is then aimed at one shape fewer, until it
 * either reaches the target with those, and goes down again, or bounds them. When nearly everything
 * is to be covered, the last light points decide the number, and the steps of solve/cover take
 * turns with that.
 */
#include "proof/answer.h"
#include "solve/call.h"
#include "solve/common/meter.h"
#include "solve/cover/cover.h"
#include "solve/cover/cover_bound.h"
#include "solve/cover/tiling.h"
#include "solve/engine.h"
#include "solve/enough.h"
#include "solve/common/tuning.h"

/* Once no more than this fraction of the weight may be left out, the steps for covers are taken
 * too. */
#define NEARLY_ALL 0.02

/* With more points, the usual search seldom helps to cover everything. */
#define EXACT_COVER_POINTS 400

/* A turn of the usual search lasts for this part of the work so far, since changing its aim costs.
 */
#define SLICES 8

/* The cover bound has settled once it is this close to its LP. Such a turn is charged this factor.
 */
#define SETTLED_COVER_GAP 0.005
#define FACTOR_SETTLED 40

/* With more points the hunt is unlikely to prove its number the least, and only places. */
#define PROVABLE_POINTS 2000

typedef enum Turn
{
    TURN_WEIGHT, /* the usual search, for one shape fewer */
    TURN_ASCENT, /* the usual bound, for the least number that is not yet ruled out */
    TURN_COVER,
    TURN_COVER_BOUND,
    TURN_COUNT
} Turn;

typedef struct Hunt
{
    McCall call;
    int64_t target, coverable;
    McCover cover;
    McCoverBound bound;
    uint64_t charged[TURN_COUNT];

} Hunt;

static size_t
fewest_found(const Hunt *hunt)
{
    return mc_record_first(hunt->call.record, hunt->call.record->covered, hunt->target);
}

static size_t
fewest_possible(const Hunt *hunt)
{
    return mc_record_first(hunt->call.record, hunt->call.record->bounds,
                           hunt->target - hunt->call.instance.terms.goal.uncertain);
}

/* Whether so little may be left out that single points matter more than weight does. */
static bool
is_nearly_all(const Hunt *hunt)
{
    int64_t all = hunt->call.instance.problem.grid->weight.active;

    return mc_wants(hunt->call.instance.context, MC_SHAPE_ROW_WEIGHTING,
                    (double) (all - hunt->target) <= NEARLY_ALL * (double) all);
}

static bool
is_proven(const Hunt *hunt, size_t fewest)
{
    McProof proof;

    mc_judge_count(&hunt->call.instance.terms,
                   (McCount){hunt->target, (int64_t) fewest, (int64_t) fewest_possible(hunt),
                             hunt->call.record->bounds[fewest - 1], hunt->coverable},
                   &proof);
    return proof.verdict == MC_PROVEN;
}

/* Takes the usual steps for m shapes, for a slice of work. */
static McStatus
search_by_weight(Hunt *hunt, size_t m, McGoal goal, McTurn turn, uint64_t slice)
{
    McScheduler *scheduler = hunt->call.scheduler;
    McContext *context = hunt->call.instance.context;
    uint64_t deadline = context->work + slice;
    size_t fewest = fewest_found(hunt);

    (void) mc_scheduler_aim(scheduler, m, goal);
    while (mc_scheduler_status(scheduler) == MC_OPEN && fewest_found(hunt) == fewest &&
           context->work < deadline && !mc_out_of_work(context))
        mc_scheduler_take(scheduler, turn);
    return fewest_found(hunt) == fewest ? mc_scheduler_status(scheduler) : MC_OPEN;
}

static void
take_cover_turn(Hunt *hunt, Turn turn, size_t fewest)
{
    McCall *call = &hunt->call;
    McAim aim = {.record = call->record, .m = fewest - 1};
    McReading before = mc_meter_read(&call->instance, &aim);

    mc_note_use(call->instance.context,
                turn == TURN_COVER ? MC_SHAPE_ROW_WEIGHTING : MC_COVER_BOUND);
    if (turn == TURN_COVER)
        mc_cover_step(&hunt->cover, call->record, hunt->target);
    else
        mc_cover_bound_step(&hunt->bound, call->record, hunt->cover.sampled);
    mc_meter_credit(&call->instance, &aim,
                    turn == TURN_COVER ? MC_STEP_ROW_WEIGHTING : MC_STEP_COVER_BOUND, before);
}

/* What a turn's work is multiplied by when it is charged. */
static uint64_t
factor_of(const Hunt *hunt, Turn turn)
{
    size_t points = hunt->call.instance.problem.grid->exact.count;

    if (turn == TURN_COVER_BOUND)
        return hunt->bound.gap < SETTLED_COVER_GAP ? FACTOR_SETTLED : FACTOR_POSSIBLE;
    if (turn == TURN_WEIGHT && is_nearly_all(hunt) && points > EXACT_COVER_POINTS)
        return hunt->target < hunt->coverable ? FACTOR_POSSIBLE : FACTOR_SETTLED;
    return turn == TURN_ASCENT ? FACTOR_UNLIKELY : FACTOR_LIKELY;
}

/* `ceiling` is the bound for one shape fewer that would do. */
static McStatus
take_turn(Hunt *hunt, size_t fewest, int64_t ceiling, bool proven)
{
    McContext *context = hunt->call.instance.context;
    McGoal goal = hunt->call.instance.terms.goal;
    bool everything = hunt->target >= hunt->call.instance.problem.grid->weight.active;
    bool open[TURN_COUNT] = {true, (proven || is_nearly_all(hunt)) && !everything,
                             is_nearly_all(hunt) &&
                                 !mc_rules_spacing(hunt->call.instance.oracle.allowed.rules),
                             everything && hunt->cover.sampled};
    Turn turn = TURN_WEIGHT;
    McStatus status = MC_OPEN;

    for (Turn other = TURN_WEIGHT; other < TURN_COUNT; other++)
        turn = open[other] && hunt->charged[other] <= hunt->charged[turn] ? other : turn;

    uint64_t before = context->work, slice = 1 + before / SLICES;
    bool large = hunt->call.instance.problem.grid->exact.count > PROVABLE_POINTS;

    goal.ceiling = MC_MAX(turn == TURN_WEIGHT ? ceiling : hunt->target - 1, 1);
    if (turn == TURN_WEIGHT)
        status =
            search_by_weight(hunt, fewest - 1, goal,
                             large && ceiling < hunt->target ? MC_TURN_PRIMAL : MC_TURN_ANY, slice);
    else if (turn == TURN_ASCENT)
        (void) search_by_weight(hunt, MC_MAX(fewest_possible(hunt), 1), goal, MC_TURN_DUAL, slice);
    else
        take_cover_turn(hunt, turn, fewest);
    mc_work(context, 100);
    hunt->charged[turn] += factor_of(hunt, turn) * (context->work - before);
    return status;
}

/* Proves the request, and then narrows the gap between the two numbers for a while longer. */
static size_t
find_fewest(Hunt *hunt)
{
    McInstance *instance = &hunt->call.instance;
    int64_t allowed = mc_goal_bound(instance->terms.goal, hunt->target);
    uint64_t limit = instance->context->work_limit;
    bool proven = false;
    size_t fewest;

    if (is_nearly_all(hunt) && fewest_found(hunt) > 1)
        mc_offer_tilings(hunt->call.record);
    while ((fewest = fewest_found(hunt)) > MC_MAX(fewest_possible(hunt), 1) &&
           !mc_out_of_work(instance->context))
    {
        if (!proven && (proven = is_proven(hunt, fewest)))
        {
            mc_limit_extra_work(instance->context, instance->request->effort);
            memset(hunt->charged, 0, sizeof hunt->charged);
        }

        bool by_weight = !proven && allowed < hunt->coverable;

        if (take_turn(hunt, fewest,
                      by_weight ? allowed + instance->terms.goal.uncertain : hunt->target - 1,
                      proven) == MC_EXHAUSTED)
            break;
    }
    instance->context->work_limit = limit;
    return fewest_found(hunt);
}

McAnswer
mc_fewest(McContext *context, const McRequest *request, double share)
{
    Hunt hunt = {0};
    McCall *call = &hunt.call;

    mc_check_share(context, share);
    mc_call_open(call, context, request, (McScreening){INT64_MAX, 0, true});
    hunt.target = mc_instance_target(&call->instance, share);
    mc_start_with_enough(call, hunt.target);
    hunt.coverable = mc_instance_coverable(&call->instance);

    size_t fewest = find_fewest(&hunt);
    McAnswer answer = mc_answer(&call->instance, call->record, fewest);

    mc_judge_fewest(&call->instance, call->record, hunt.target, hunt.coverable, &answer);
    mc_cover_release(context, &hunt.cover);
    mc_cover_bound_release(&hunt.bound);
    mc_call_close(call);
    return answer;
}
