/*
 * json.h
 *    The arguments of maxcov_locate that are JSON: the sites' properties, and the quotas.
 */
#ifndef MAXCOV_PG_TRIPS_JSON_H
#define MAXCOV_PG_TRIPS_JSON_H

#include "pg/arguments.h"
#include "trips/names.h"

/*
 * Sets the request's costs, capacities, existing sites and quotas, in the call's memory. `capacity`
 * is for the sites that have none of their own, and may be infinite.
 */
extern void maxcov_read_sites_and_quotas(const MaxcovCall *call, const McNames *sites,
                                         double capacity, McLocationRequest *request);

#endif
