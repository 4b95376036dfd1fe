/*
 * search.h
 *    The search for a plan for trips, which goes on until its bound proves it.
 */
#ifndef MAXCOV_LOCATE_SEARCH_H
#define MAXCOV_LOCATE_SEARCH_H

#include "locate/task.h"
#include "proof/trips/plan.h"
#include "schedule/scheduler.h"

/* Takes steps until the record is settled. The first plan is sought even with no work to spare. */
extern McStatus mc_search_trips(McTripRecord *record, McTripTask task);

/*
 * Offers the best plan again with the least travel, and with all the weight that its sites can
 * serve. The instance is the record's own, or a probe of it.
 */
extern void mc_reassign(McTripRecord *record, McTripInstance *instance);

#endif
