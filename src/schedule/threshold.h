/*
 * threshold.h
 *    The least threshold, such as a radius or a longest trip, at which a question has an answer.
 *
 * It bisects, with probes that may also end undecided. Those are the ones near the least threshold,
 * so it then works inwards from both sides, and only after that allows each probe more work. The
 * sequence of probes never depends on the work limit.
 */
#ifndef MAXCOV_SCHEDULE_THRESHOLD_H
#define MAXCOV_SCHEDULE_THRESHOLD_H

#include "base/context.h"

typedef struct McBracket
{
    double lower;      /* no answer needs less */
    double upper;      /* some answer needs no more; infinite until one is found */
    double resolution; /* the two cannot be expected to come nearer than this; usually 0 */
} McBracket;

/*
 * Asks whether there is an answer at the threshold, with about so much work, and narrows the
 * bracket by all that it learns. After a yes, `upper` is what the answer really needs. After a no,
 * `lower` is the threshold, or the next that can occur. Returns whether more work could decide it.
 */
typedef bool (*McThresholdProbe)(void *state, double threshold, uint64_t work, McBracket *bracket);

typedef struct McThresholdSearch
{
    McThresholdProbe probe;
    void *state;
    double eps;
    double least, most;  /* the thresholds that can be probed: positive and finite */
    double first_step;   /* the fraction below `upper` at which to start, up to a half */
    uint64_t first_work; /* for each probe */
} McThresholdSearch;

static inline bool
mc_bracket_proves(McBracket bracket, double eps)
{
    return (1 - eps) * bracket.upper <= bracket.lower;
}

/*
 * Narrows the bracket until it proves eps, the context's work ends, or no probe can help. While
 * `upper` is infinite it probes at `most`, and does so once even with no work left.
 */
extern McBracket mc_least_threshold(McContext *context, const McThresholdSearch *search,
                                    McBracket bracket);

#endif
