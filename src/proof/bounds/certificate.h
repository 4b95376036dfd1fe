/*
 * certificate.h
 *    Keeping the multipliers that bound m shapes best by themselves, and writing them out.
 */
#ifndef MAXCOV_PROOF_BOUNDS_CERTIFICATE_H
#define MAXCOV_PROOF_BOUNDS_CERTIFICATE_H

#include "proof/bounds/multipliers.h"
#include "proof/instance.h"

/* Read only, outside certificate.c. */
typedef struct McBestMultipliers
{
    size_t m;
    McMultipliers *multipliers; /* NULL while all are 0 */
    int64_t price, bound;
} McBestMultipliers;

/* The instance must have left out no tile, and no row but those under existing shapes. */
extern McBestMultipliers mc_certificate_start(const McInstance *instance, size_t m);

/* Takes over priced multipliers on the exact level, and keeps them if they are the best so far. */
extern void mc_certificate_consider(McBestMultipliers *best, McMultipliers *multipliers);

/* Releases the multipliers. The verdict is for the record's best placement. */
extern McCertificate mc_certificate_finish(const McInstance *instance, McBestMultipliers *best,
                                           const McRecord *record);

#endif
