/*
 * presolve.h
 *    Which rows the new shapes are placed for.
 */
#ifndef MAXCOV_PROOF_PRESOLVE_H
#define MAXCOV_PROOF_PRESOLVE_H

#include "oracle/scan.h"
#include "proof/request.h"

/* What was left out, in the user's weights. */
typedef struct McPresolve
{
    /* With existing shapes: all the rows; what is surely covered, what is uncertain, and their sum.
     */
    McGrid *everything;
    double built, uncertain, built_at_most;
    int64_t doubt; /* the uncertain weight in the solver's weights, rounded up */

    /*
     * The uncertain rows have not been left out, so new shapes can make sure of them. A gain may
     * then include weight that was covered already, so this serves only to reach a target.
     */
    bool keeps_touched;

    bool out_of_reach; /* proof/reach.c has left out weight as well */
    uint32_t *rows;    /* NULL, or the source's list, to release once that has been read */
} McPresolve;

/* Narrows a source of all the request's rows, and rescales it to them. Overwrites the scan. */
extern McPresolve mc_presolve(const McRequest *request, const McOracle *oracle, McScan *scan,
                              McSource *source, bool keeps_touched);

#endif
