/*
 * tuning.h
 *    The constants of the methods for listed sets, each with its reason.
 *
 * A wrong value costs time or quality, and cannot make a bound false.
 */
#ifndef MAXCOV_SETS_TUNING_H
#define MAXCOV_SETS_TUNING_H

/* --- The master LP: master.c --- */

/* Newton's method on a piecewise linear function, from the last price, rarely needs three. */
#define PRICE_ROUNDS 50

/* About how far an amount has to move in one call. Less favours the amounts, and more the bound. */
#define AMOUNT_SCALE 0.5

/* --- Its core: relaxation.c --- */

/* Steps in a round: few while the core changes fast, and then more each round. */
#define CORE_STEPS_LEAST 20
#define CORE_STEPS_A_ROUND 3
#define CORE_STEPS_MOST 200

/* A round admits this many columns, and this many more for each that has an amount. */
#define CORE_ADMITTED_LEAST 64
#define CORE_ADMITTED_A_COLUMN 2

/* An unused column leaves the core once it holds this fraction less than its charge. */
#define CORE_IDLE_MARGIN 0.02

/* In a cover, leaving a row out costs this many times its cheapest site, which branching may rule
 * out. */
#define COVER_PENALTY 4

/* --- Scheduling: search.c --- */

/* Presolve costs about this much a run. Below the second figure that is nothing; below the gap, it
 * will be needed. */
#define PRESOLVE_WORK_A_RUN 100
#define CHEAP_PRESOLVE 10000000
#define PRESOLVING_GAP 2e-3

/* Rounds before the amounts are worth rounding, and before branching starts though they have not
 * settled. */
#define ROUNDS_BEFORE_OTHERS 4
#define ROUNDS_BEFORE_BRANCHING 30

/* The LP has settled once its own gap is this part of its distance from the goal, or of the goal.
 */
#define SETTLED_FRACTION 0.1
#define SETTLED_ABSOLUTE 1e-6

/* What a turn's work is multiplied by, as it looks likely or not to be what the proof lacks. */
#define FACTOR_USEFUL 2
#define FACTOR_DOUBTFUL 5
#define FACTOR_USELESS 40

/* Branching seldom ends while the LP is beyond the goal by so many sites' worth, and so many
 * columns survive. */
#define HOPELESS_SURVIVORS 0.6
#define HOPELESS_SITES 1.0

/* Branching's first allowance: enough for most small problems, and for a few nodes of a large one.
 */
#define FIRST_BRANCHING_WORK 2000000
#define BRANCHING_WORK_A_RUN 200

/* --- Attempts: attempt.c --- */

/* The first attempt's work for each pair of its sites, each counted as so many more; and its
 * growth. */
#define FIRST_WORK_A_PAIR 100
#define SWEEP_WORK_A_SITE 40
#define ATTEMPT_GROWTH 1.4
#define COVER_ATTEMPT_GROWTH 2.0

/* An attempt takes in as many pairs as its work can visit this often: a step of row weighting reads
 * many. */
#define WORK_A_SEARCHED_PAIR 1000
#define WORK_A_COVERING_PAIR 20000

/* A column with no amount still counts for this much, and chance adds up to this fraction. */
#define ROUNDING_FLOOR 0.02
#define ROUNDING_NOISE 1.0

/* Where annealing starts, for all the sites and for a region, and where it ends. Stress does most
 * of the shaking for the first. */
#define SWAP_HEAT 0.01
#define REGION_HEAT 0.06
#define SWAP_COLDEST_HEAT 0.002

/* Of a fresh attempt's work, this part is for all the sites together, and the rest for regions. */
#define TOGETHER_PART 0.7

/* Unspent budget is valued a little under the LP's price, so that it tends to be spent. */
#define BUDGET_PRICE_PART 0.8

/* --- Annealing: interchange.c, neighbors.c --- */

/* A site's neighbours, found from about so many of its demands, and how many sites a visit weighs.
 */
#define NEIGHBORS 32
#define OVERLAP_SAMPLE 48
#define TRIALS 6

/* What a neighbour's own size counts against it. At a half, that ranks by the symmetric difference.
 */
#define NEIGHBOR_SIZE_PART 0.7

/* What a sweep adds to the stress of an uncovered demand, first and last, and the part that fades.
 * Stress that lasts longer or ends higher keeps the sites from settling. */
#define FIRST_STRESS 0.4
#define LAST_STRESS 0.02
#define STRESS_FADING 0.07F

/* Sweeps that cost less than this for each demand share one update. */
#define STRESS_WORK_A_DEMAND 4

/* A region's sites, the walks that may be taken to find each, and its work for each of their pairs.
 */
#define REGION_SITES 10
#define WALKS_A_SITE 20
#define REGION_WORK_A_PAIR 700

/* A region may end worse by about this many times the last temperature, so that the whole can
 * drift. */
#define REGION_SLACK 1.0

/* So many regions in a hundred take in a site from elsewhere: the lightest of so many. */
#define EXCHANGE_PERCENT 50
#define EXCHANGE_TOURNAMENT 8

/* While a slot is empty, a sweep tries to fill it once for every so many sites. */
#define SITES_AN_INSERTION 4

/* --- Row weighting: row_weighting.c --- */

/* The site to remove is the best of this many. */
#define REMOVAL_SAMPLE 256

/* A step adds 1 to a penalty. Starting this high lets each site's own size count for longer. */
#define FIRST_PENALTY 100

/* A site stays in for the first and up to the second more steps, and out for the third, so steps do
 * not cycle. */
#define STEPS_IN 1
#define STEPS_RANDOM 3
#define STEPS_OUT 2

#endif
