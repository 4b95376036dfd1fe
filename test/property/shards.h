/*
 * shards.h
 *    A source that deals its rows to shards afresh for each pass, as a server's workers do. Every
 *    plan and state crosses between them as bytes.
 */
#ifndef MAXCOV_TEST_SHARDS_H
#define MAXCOV_TEST_SHARDS_H

#include "passes/pass.h"
#include "random.h"

typedef struct Shards
{
    McRowSource source;
    McView rows;
    Random random;
    int passes;
    size_t most_bytes; /* of any shard's state */

    /* If not NULL, it is called before each pass, and may change the rows. */
    void (*before_pass)(struct Shards *shards);
} Shards;

extern Shards shards_of(McView rows, Random random);

#endif
