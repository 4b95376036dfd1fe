/*
 * partial_pass.h
 *    A pass over some of the rows, as the state of an aggregate in another process or server.
 *
 * The aggregate is given its *brief*: the plan, and the type of the points. A partial state is the
 * brief and then the pass so far, and the result is the pass alone. All three are in the format of
 * docs/format.md, and may come from anyone.
 */
#ifndef MAXCOV_AGGREGATE_PARTIAL_PASS_H
#define MAXCOV_AGGREGATE_PARTIAL_PASS_H

#include "passes/exchange.h"
#include "points/store/layout.h"

/* It points to itself, so it must not be moved once open. */
typedef struct McPartialPass
{
    uint8_t *brief;
    size_t brief_size;
    McLayout layout;
    McPlan plan; /* the caller completes its template before the first row */
    McPass pass;
} McPartialPass;

extern void mc_brief_write(McWriter *writer, McLayout layout, const McPlan *plan);

/* Starts a pass with no rows. It keeps a copy of the brief. */
extern void mc_partial_pass_open(McPartialPass *partial, McContext *context, McCursor brief);
extern void mc_partial_pass_release(McPartialPass *partial);

/* Fails unless this is the pass's own brief. */
extern void mc_partial_pass_check_brief(const McPartialPass *partial, McCursor brief);

/* Writes a partial state. */
extern void mc_partial_pass_write(McWriter *writer, const McPartialPass *partial);

/* Returns a partial state's brief, and leaves the cursor at its pass, for mc_pass_merge(). */
extern McCursor mc_partial_pass_brief(McCursor *state);

#endif
