/*
 * threshold.c
 *    Choosing the next threshold to probe. Gaps are ratios, and a middle is a geometric mean.
 */
#include "schedule/threshold.h"

#include <float.h>
#include <math.h>

/* Probes get more work once the gap on each side of the undecided ones is under this part of all.
 */
#define NARROW_SIDE 0.26
#define WORK_GROWTH 3

/* After so many noes in a row, the answer in hand may well be the best. */
#define NOES_BEFORE_PROOF 2

typedef struct Bisection
{
    const McThresholdSearch *search;
    McBracket bracket;
    double low, high; /* the range of the probes that the present work has left undecided */
    bool hopeful;     /* more work could decide one of those */
    double step;      /* down from `upper`, while there is no lower bound */
    int noes;
} Bisection;

static double
middle(double low, double high)
{
    return low > 0 ? sqrt(low) * sqrt(high) : high / 2;
}

/* The least lower bound that would end the search, and the greatest upper one. */
static double
lower_needed(const Bisection *bisection)
{
    McBracket bracket = bisection->bracket;

    return fmin((1 - bisection->search->eps) * bracket.upper, bracket.upper - bracket.resolution);
}

static double
upper_needed(const Bisection *bisection)
{
    return bisection->bracket.lower / (1 - bisection->search->eps) * (1 - 4 * DBL_EPSILON);
}

static double
choose_plainly(const Bisection *bisection, double lower, double upper)
{
    double needed = lower_needed(bisection);

    if (bisection->bracket.upper > upper)
        return upper;
    if (bisection->bracket.lower == 0)
        return fmin(upper * (1 - bisection->step), needed);
    if (bisection->noes == NOES_BEFORE_PROOF && needed < upper)
        return needed;
    return fmin(middle(lower, upper), needed);
}

/* The next threshold, or NaN if none is worth a probe with the present work. */
static double
choose(const Bisection *bisection)
{
    const McThresholdSearch *search = bisection->search;
    double lower = fmax(bisection->bracket.lower, search->least);
    double upper = fmin(bisection->bracket.upper, search->most);
    double low = fmax(bisection->low, lower), high = fmin(bisection->high, upper);

    if (!(low <= high) || bisection->high <= bisection->bracket.lower ||
        bisection->low >= bisection->bracket.upper)
        return fmax(choose_plainly(bisection, lower, upper), lower);

    double below = log(low / lower), above = log(upper / high);

    if (!(fmax(below, above) > fmax(NARROW_SIDE * log(upper / lower), 1e-12)))
        return NAN;
    if (below >= above)
        return fmax(fmin(middle(bisection->bracket.lower, low), lower_needed(bisection)), lower);
    return fmax(middle(high, upper), upper_needed(bisection) < upper ? upper_needed(bisection) : 0);
}

static void
probe(Bisection *bisection, double threshold, uint64_t work)
{
    McBracket before = bisection->bracket, *after = &bisection->bracket;
    bool hopeful = bisection->search->probe(bisection->search->state, threshold, work, after);
    bool yes = after->upper <= threshold;
    bool no = after->lower >= threshold && after->lower > before.lower;

    bisection->noes = no && after->upper == before.upper ? bisection->noes + 1 : 0;
    if (yes && isfinite(before.upper))
        bisection->step = fmin(2 * bisection->step, 0.5);
    if (yes || no)
        return;

    /* What the bracket has passed says nothing any more. */
    bisection->low = fmin(bisection->low < after->upper ? bisection->low : INFINITY, threshold);
    bisection->high = fmax(bisection->high > after->lower ? bisection->high : 0, threshold);
    bisection->hopeful |= hopeful;
}

static bool
is_open(const Bisection *bisection)
{
    McBracket bracket = bisection->bracket;

    return bracket.lower < lower_needed(bisection) && bracket.upper > bisection->search->least &&
           (bracket.lower < bisection->search->most || bracket.upper <= bisection->search->most);
}

McBracket
mc_least_threshold(McContext *context, const McThresholdSearch *search, McBracket bracket)
{
    Bisection bisection = {search, bracket, INFINITY, 0, false, search->first_step, 0};
    uint64_t work = search->first_work;

    if (isinf(bracket.upper))
        probe(&bisection, search->most, work);
    while (is_open(&bisection) && !mc_out_of_work(context))
    {
        double threshold = choose(&bisection);

        mc_work(context, 100);
        if (!isnan(threshold))
            probe(&bisection, threshold, work);
        else if (!bisection.hopeful)
            break;
        else
        {
            work = mc_capped_work(WORK_GROWTH * work);
            bisection =
                (Bisection){search, bisection.bracket, INFINITY, 0, false, bisection.step, 0};
        }
    }
    if (bisection.bracket.lower > bisection.bracket.upper)
        MC_FAIL_INTERNAL(context, "%.17g is enough, but %.17g is said to be needed",
                         bisection.bracket.upper, bisection.bracket.lower);
    return bisection.bracket;
}
