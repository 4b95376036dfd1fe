/*
 * ledger.h
 *    The best placement and the best bound known for each number of shapes.
 *
 * Nothing gets in on trust: a placement is recounted on the exact points. Entries only improve, so
 * more work never gives a worse answer.
 */
#ifndef MAXCOV_SOLVE_LEDGER_H
#define MAXCOV_SOLVE_LEDGER_H

#include "solve/problem.h"

/* Centred sites, each the one that adds most to those before it. */
typedef struct McRanking
{
    size_t users, count;
    McSite sites[];
} McRanking;

/* Entries are for 0 to `most` shapes. Both weights never fall as the number rises. */
typedef struct McLedger
{
    McContext *context;
    size_t most;
    int64_t granule; /* divides every weight that shapes can cover */
    int64_t *covered, *bounds;
    McRanking **rankings; /* the first k of rankings[k] cover covered[k]; NULL for nothing */
} McLedger;

/* What counts as proven. */
typedef struct McGoal
{
    double room;      /* the share by which the bound may exceed the covered weight */
    int64_t ceiling;  /* if not 0, the bound must come down to this instead */
    int64_t handicap; /* uncertain weight, outside the problem, that is added to every bound */
} McGoal;

/* Starts with no placement, and the total as every bound. */
extern McLedger mc_ledger_create(McContext *context, size_t most, int64_t total, int64_t granule);
extern void mc_ledger_release(McLedger *ledger);

/*
 * Centres and ranks the sites, counts what their outlines cover, and keeps every prefix that is a
 * record. Returns how many shapes it takes to cover all that the sites claim.
 */
extern size_t mc_ledger_offer(McLedger *ledger, McProblem *problem, const McSite *sites,
                              size_t count);

/* No m shapes, or fewer, cover more than this. */
extern void mc_ledger_cap(McLedger *ledger, size_t m, int64_t bound);

/* No k shapes, for any k, cover more than base + k * each. */
extern void mc_ledger_cap_all(McLedger *ledger, int64_t base, int64_t each);

/* The best sites for m shapes. Returns how many; they are valid until the next offer. */
extern size_t mc_ledger_sites(const McLedger *ledger, size_t m, const McSite **sites);

extern McGoal mc_goal(double eps, int64_t handicap);

/* The largest bound that proves this much covered weight good enough. */
extern int64_t mc_goal_bound(McGoal goal, int64_t covered);

static inline bool
mc_ledger_proves(const McLedger *ledger, McGoal goal, size_t m)
{
    return ledger->bounds[m] <= mc_goal_bound(goal, ledger->covered[m]);
}

/* No weight is larger, and two can be added without overflow. */
#define MC_HUGE ((int64_t) 3 << 60)

/* base + count * each, or MC_HUGE if that is less. */
static inline int64_t
mc_add_times(int64_t base, size_t count, int64_t each)
{
    int64_t product;

    return __builtin_mul_overflow(count, each, &product) || product > MC_HUGE - base
               ? MC_HUGE
               : base + product;
}

#endif
