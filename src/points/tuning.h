/*
 * tuning.h
 *    The constants that size buffers and choose sorts, each with its reason.
 *
 * None changes an answer.
 */
#ifndef MAXCOV_POINTS_TUNING_H
#define MAXCOV_POINTS_TUNING_H

/* --- Making a grid: grid/build.c --- */

/* Fewer rows would not repay clearing a cache. */
#define CELL_CACHE_ROWS 50000

/* Dealing fetches the place of a cell's row that is so many later. */
#define ROWS_AHEAD 2

/* --- Blocks: grid/coarse.c --- */

/* In a cell with fewer points, testing the blocks costs more than it saves. */
#define MC_BLOCKED_CELL 192

/* --- Cell maps: grid/cell_map.c --- */

/* A lookup in a table that has outgrown the cache. */
#define MISS_WORK 20

/* --- Collecting: store/set.c --- */

/* With the block's header these fill 256 bytes, and each doubling fills a power of two. */
#define FIRST_POINTS 10

/* Less spare room than this, about a megabyte, is not worth giving back. */
#define SPARE_POINTS 40000

/* --- Merging into cells: store/cell_table.c --- */

/* Small, because a query may hold a table for each of many groups. */
#define FIRST_SLOTS 15

/* --- Sorting a set: store/order.c --- */

/* The next free slot of every bucket stays in the first-level cache. */
#define BUCKETS 512

/* Two cache lines: how far ahead of that slot memory is fetched. */
#define PREFETCHED_BYTES 128

/* So many points, with their keys, take a megabyte. */
#define CACHED_POINTS 32768

/* Up to here, insertion beats another pass. */
#define INSERTION_POINTS 24

/* Three even passes separate ten million points that are spread at all evenly. */
#define EVEN_PASSES 3

#endif
