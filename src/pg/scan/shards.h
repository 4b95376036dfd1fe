/*
 * shards.h
 *    Sending a pass to each shard of a partitioned table.
 */
#ifndef MAXCOV_PG_SCAN_SHARDS_H
#define MAXCOV_PG_SCAN_SHARDS_H

/* A query whose one column is maxcov_pass under this name may return a row for each partition. */
#define MAXCOV_SHARDED_COLUMN "maxcov_pass of each shard"

extern void maxcov_plan_for_shards(void);

#endif
