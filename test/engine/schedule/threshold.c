/*
 * threshold.c
 *    The search for a least threshold, with probes that need more work the nearer they are to it.
 */
#include "schedule/threshold.h"

#include <math.h>

#include "check.h"
#include "host.h"

typedef struct Question
{
    McContext *context;
    double least;
    double hardness; /* the work of a probe, times its distance from that */
    double blur;     /* within this distance no work helps */
    bool whole;      /* only whole thresholds occur */
    int probes;
} Question;

static bool
probe(void *state, double threshold, uint64_t work, McBracket *bracket)
{
    Question *question = state;
    double distance = fabs(log(threshold / question->least));

    question->probes++;
    mc_work(question->context, work);
    if (distance < question->blur || (double) work * distance < question->hardness)
        return distance >= question->blur;
    if (threshold >= question->least)
        bracket->upper = fmin(bracket->upper, question->whole ? floor(threshold) : threshold);
    else
        bracket->lower = fmax(bracket->lower, question->whole ? floor(threshold) + 1 : threshold);
    return false;
}

static McBracket
ask(Question *question, double eps, uint64_t limit)
{
    McThresholdSearch search = {probe, question, eps, 1e-3, 1e6, 0.5, 1000};
    TestHost host;

    host_open(&host);
    host.context.work_limit = limit;
    question->context = &host.context;

    McBracket bracket = mc_least_threshold(&host.context, &search, (McBracket){0, INFINITY, 0});

    question->context = NULL;
    host_close(&host);
    return bracket;
}

static void
test_easy_probes_bisect(void)
{
    for (int least = 1; least < 100000; least = least * 3 + 1)
    {
        Question real = {.least = least}, whole = {.least = least, .whole = true};
        McBracket exact = ask(&whole, 0, UINT64_MAX);

        CHECK(mc_bracket_proves(ask(&real, 1e-6, UINT64_MAX), 1e-6) && real.probes < 55);
        CHECK(exact.lower == least && exact.upper == least && whole.probes < 55);
    }
}

static void
test_hard_probes_get_more_work(void)
{
    Question question = {.least = 77, .hardness = 1000};
    McBracket last = {0, INFINITY, 0};

    for (uint64_t limit = 1; limit < 100000000; limit *= 4)
    {
        McBracket bracket = ask(&question, 0.01, limit);

        CHECK(bracket.lower >= last.lower && bracket.upper <= last.upper);
        last = bracket;
    }
    CHECK(mc_bracket_proves(last, 0.01));
}

static void
test_it_ends_when_no_work_can_help(void)
{
    McBracket blurred = ask(&(Question){.least = 77, .blur = 0.05}, 0.01, UINT64_MAX);

    CHECK(blurred.lower > 65 && blurred.upper < 90 && !mc_bracket_proves(blurred, 0.01));
    CHECK(ask(&(Question){.least = 1e7}, 0.01, UINT64_MAX).lower == 1e6);
    CHECK(ask(&(Question){.least = 1e-9}, 0.01, UINT64_MAX).upper == 1e-3);
}

int
main(void)
{
    RUN(test_easy_probes_bisect);
    RUN(test_hard_probes_get_more_work);
    RUN(test_it_ends_when_no_work_can_help);
    return check_finish();
}
