/*
 * query.h
 *    The query of maxcov_scan, as a source of rows.
 */
#ifndef MAXCOV_PG_SCAN_QUERY_H
#define MAXCOV_PG_SCAN_QUERY_H

#include "aggregate/partial_pass.h"
#include "pg/request.h"

/*
 * Checks the argument "query", and makes it the request's source. Returns false if it is NULL, or
 * is already known to have no point. The call and the request must outlive the source.
 */
extern bool maxcov_open_query(const MaxcovCall *call, MaxcovRequest *request);

/* What has been written, as a value in the current memory context. Releases the writer's bytes. */
extern bytea *maxcov_written_value(McWriter *writer);

#endif
