/*
 * pairs.c
 *    The questions about pairs, against every choice of sites.
 */
#include "audit.h"
#include "check.h"
#include "host.h"
#include "instance.h"
#include "listed.h"

/* Well above the rounding of a sum, and well below any difference that the instances have. */
#define TIE 1e-12

typedef struct Trial
{
    TestHost host;
    Listed listed;
    double worths[1 << LISTED_SITES];
    double share;
    bool by_cost;
    McPairAnswer answer;
} Trial;

static Trial trial;

static void
open_trial(Random *random)
{
    host_open(&trial.host);
    listed_draw(&trial.listed, random);
    trial.listed.request.pairs = listed_collect(&trial.listed, &trial.host.context, random);
    if (random_integer(random, 0, 4) == 0)
        trial.listed.request.effort = random_integer(random, 0, 3) * 1e-5;
    for (unsigned sites = 0; sites < 1U << trial.listed.sites; sites++)
        trial.worths[sites] = listed_worth(&trial.listed, sites);
}

static void
close_trial(void *result)
{
    mc_release(&trial.host.context, result);
    mc_pairs_release(&trial.host.context, &trial.listed.request.pairs);
    CHECK(host_close(&trial.host) == 0);
}

static double
most_within(int64_t m, double budget)
{
    double most = 0;

    for (unsigned sites = 0; sites < 1U << trial.listed.sites; sites++)
        if (__builtin_popcount(sites) <= m &&
            listed_cost(&trial.listed, sites) <= budget * (1 + 4e-16))
            most = fmax(most, trial.worths[sites]);
    return most;
}

static bool
is_near(double a, double b)
{
    return fabs(a - b) <= TIE * listed_total(&trial.listed);
}

/* Returns a bit for each of the answer's sites. */
static unsigned
audit_sites(const McPairAnswer *answer)
{
    Listed alone = trial.listed;
    unsigned sites = 0;

    alone.open = 0;
    for (size_t i = 0; i < answer->count; i++)
    {
        McChosen chosen = answer->sites[i];
        int site = (int) (chosen.site / LISTED_ID(6)) + 5;
        double before = trial.worths[sites];

        if (!CHECK(site >= 0 && site < alone.sites && chosen.site == LISTED_ID(site)))
            break;
        sites |= 1U << site;
        CHECK(chosen.cost == alone.costs[site] &&
              is_near(chosen.weight, listed_worth(&alone, 1U << site)));
        CHECK(chosen.gain > 0 && is_near(chosen.gain, trial.worths[sites] - before));
        CHECK(is_near(chosen.covered, trial.worths[sites]));
        CHECK(i == 0 || at_most(chosen.gain, answer->sites[i - 1].gain));
    }
    CHECK(is_near(answer->proof.covered, trial.worths[sites]) &&
          is_near(answer->total_weight, listed_total(&alone)));
    return sites;
}

static void
audit_bound(McProof proof, double best)
{
    const McPairRequest *request = &trial.listed.request;
    double built = trial.worths[0];

    CHECK_THAT(at_most(best, proof.upper_bound), "the bound is %.17g, but %.17g can be covered",
               proof.upper_bound, best);
    CHECK(proof.verdict == MC_PROVEN || isfinite(request->effort) || request->greedy);
    CHECK(proof.verdict != MC_PROVEN ||
          at_most(built + (1 - request->eps) * (proof.upper_bound - built), proof.covered));
}

static void
placing(Instance *instance)
{
    Random *random = &instance->random;

    open_trial(random);

    int64_t m = random_integer(random, 0, 3) ? random_integer(random, 0, 6) : INT64_MAX;
    uint64_t half = random_bits(random), quarter = half & random_bits(random);
    double budget =
        random_integer(random, 0, 2)
            ? listed_cost(&trial.listed, (unsigned) quarter % (1U << trial.listed.sites))
            : INFINITY;

    trial.listed.request.greedy = random_integer(random, 0, 7) == 0;

    McPairAnswer answer = mc_pairs_place(&trial.host.context, &trial.listed.request, m, budget);

    CHECK((int64_t) answer.count <= m &&
          listed_cost(&trial.listed, audit_sites(&answer)) <= budget * (1 + TIE));
    audit_bound(answer.proof, most_within(m, budget));
    close_trial(answer.sites);
}

static void
curve(Instance *instance)
{
    open_trial(&instance->random);

    McCurve answer = mc_pairs_curve(&trial.host.context, &trial.listed.request, 6);

    for (size_t m = 1; m <= 6; m++)
    {
        McProof entry = answer.entries[MC_MIN(m, answer.count) - 1];
        double best = most_within((int64_t) m, INFINITY);

        audit_bound(entry, best);
        CHECK(at_most(entry.covered, best));
    }
    close_trial(answer.entries);
}

static void
ask_for_least(McContext *context, void *unused)
{
    (void) unused;
    trial.answer = (trial.by_cost ? mc_pairs_cheapest
                                  : mc_pairs_fewest)(context, &trial.listed.request, trial.share);
}

static double
spent_on(unsigned sites)
{
    return trial.by_cost ? listed_cost(&trial.listed, sites) : __builtin_popcount(sites);
}

static void
audit_least(double target, double least)
{
    const McPairAnswer *answer = &trial.answer;
    double eps = trial.listed.request.eps, spent = spent_on(audit_sites(answer));
    double bound = trial.by_cost ? answer->least_cost : (double) answer->fewest_possible;

    CHECK(at_most(target, answer->proof.covered));
    CHECK_THAT(at_most(bound, least), "%.17g is said to be needed, but %.17g is enough", bound,
               least);
    CHECK(at_most(trial.by_cost ? most_within(INT64_MAX, spent)
                                : most_within((int64_t) spent, INFINITY),
                  answer->proof.upper_bound));
    CHECK(answer->proof.verdict == MC_PROVEN || isfinite(trial.listed.request.effort));
    if (answer->proof.verdict == MC_PROVEN && !at_most((1 - eps) * spent, bound))
        CHECK(!trial.by_cost && trial.share < 1 &&
              at_most(most_within((int64_t) spent - 1, INFINITY) * (1 - eps), target));
}

static void
reaching_a_share(Instance *instance)
{
    static const double shares[] = {0, 0.31, 0.707, 0.953, 1, 1, 1};
    double least = INFINITY;

    open_trial(&instance->random);
    trial.share = RANDOM_ELEMENT(&instance->random, shares);
    trial.by_cost = random_integer(&instance->random, 0, 1);

    double target = trial.share * listed_total(&trial.listed);

    for (unsigned sites = 0; sites < 1U << trial.listed.sites; sites++)
        least = trial.worths[sites] >= target ? fmin(least, spent_on(sites)) : least;
    if (host_try(&trial.host, ask_for_least, NULL) != HOST_RETURNED)
    {
        CHECK_THAT(isinf(least) && trial.host.fault == MC_FAULT_ARGUMENT, "%s", trial.host.message);
        (void) host_close(&trial.host);
        return;
    }
    audit_least(target, least);
    close_trial(trial.answer.sites);
}

static void
the_order_of_the_rows_leaves_no_trace(Instance *instance)
{
    open_trial(&instance->random);

    McContext *context = &trial.host.context;
    McPairs again = listed_collect(&trial.listed, context, &instance->random);

    CHECK(mc_pairs_checksum(context, &again) ==
          mc_pairs_checksum(context, &trial.listed.request.pairs));
    mc_pairs_release(context, &again);
    close_trial(NULL);
}

int
main(void)
{
    RUN_PROPERTY(placing, 600);
    RUN_PROPERTY(curve, 100);
    RUN_PROPERTY(reaching_a_share, 700);
    RUN_PROPERTY(the_order_of_the_rows_leaves_no_trace, 50);
    return check_finish();
}
