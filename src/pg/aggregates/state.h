/*
 * state.h
 *    What the transition states of all the aggregates share, whatever type of rows they collect.
 *
 * A type supplies a MaxcovCollection, and transition and final functions that read its rows and
 * make its results. Memory, the question, merging and partial states are handled here.
 */
#ifndef MAXCOV_PG_AGGREGATES_STATE_H
#define MAXCOV_PG_AGGREGATES_STATE_H

#include "pg/arguments.h"
#include "pg/value.h"

/* For what runs on every row. PostgreSQL's own macro for this has changed its name. */
#define MAXCOV_INLINE __attribute__((always_inline)) inline

/* The start of each type's own state. maxcov.memory_limit applies to each state by itself. */
typedef struct MaxcovState
{
    const struct MaxcovCollection *collection;
    McQuestion question;
    bool combined; /* it has taken in a partial state, which may have been any aggregate's */
    bool is_spent; /* its rows have been released */
    int64 m_bits;  /* of the first row's m, which may be a float8 */
    MemoryContext memory;
    size_t held; /* bytes */
} MaxcovState;

/* Something that may take or release the state's memory. */
typedef void (*MaxcovChange)(McContext *context, MaxcovState *state);

typedef struct MaxcovCollection
{
    size_t state_size;       /* it starts as zeros */
    const char *memory_hint; /* as in McContext */
    MaxcovChange settle;     /* takes in the rows that wait, before the state is read */

    /* The rows as portable bytes, in a value that has `spare` more bytes after them. */
    bytea *(*write)(McContext *context, MaxcovState *state, size_t spare);

    /* Adds the rows in such bytes, which may be anyone's. */
    void (*merge)(McContext *context, MaxcovState *state, const uint8_t *bytes, size_t size);

    MaxcovChange
        release; /* NULL, or frees the rows once the value is made and they are not needed */
} MaxcovCollection;

/* The state in the first argument, or NULL. */
static inline void *
maxcov_state_argument(FunctionCallInfo fcinfo)
{
    return PG_ARGISNULL(0) ? NULL : PG_GETARG_POINTER(0);
}

/* What a transition function returns for a row that it skips. */
static inline Datum
maxcov_skip_row(FunctionCallInfo fcinfo)
{
    fcinfo->isnull = PG_ARGISNULL(0);
    return PG_GETARG_DATUM(0);
}

/*
 * That state, which is made if there is none. It must have been made with the same question; NULL
 * stands for none.
 */
extern void *maxcov_state_for(FunctionCallInfo fcinfo, const MaxcovCollection *collection,
                              const McQuestion *question);

/* Reads m and eps. */
extern McQuestion maxcov_read_question(const MaxcovCall *call);

/* True only if the arguments at a position and the next are the m and eps of the first row. */
static inline bool
maxcov_asks_the_same(FunctionCallInfo fcinfo, const MaxcovState *state, int position)
{
    return !PG_ARGISNULL(position) && PG_GETARG_INT64(position) == state->m_bits &&
           !PG_ARGISNULL(position + 1) && PG_GETARG_FLOAT8(position + 1) == state->question.eps;
}

/* For a state's hash tables: the same throughout a process, and not known to its client. */
extern uint64 maxcov_hash_seed(void);

/* Sets up a host that allocates in the state. The caller then brings `held` up to date. */
extern McContext *maxcov_state_host(MaxcovHost *host, const MaxcovState *state);

/* Does both, around a change. */
extern void maxcov_state_change(MaxcovState *state, MaxcovChange change);

/* Adds rows in the collection's bytes, which count against the limit meanwhile. */
extern void maxcov_state_merge(MaxcovState *state, const uint8_t *bytes, size_t size);

/*
 * Settles the state, and begins a host with which to read it. That must leave the state whole: a
 * window adds to it, and a rescan or a twin aggregate reads it again.
 */
extern McContext *maxcov_state_read(MaxcovState *state, MaxcovHost *host);

/* Fails unless the state is one that the aggregate's own transition function could have made. */
extern void maxcov_state_require_own(bool is_own);

/* Whole functions: to combine, and for a type whose values are those bytes, to merge and finish. */
extern Datum maxcov_combine(FunctionCallInfo fcinfo, const MaxcovCollection *collection);
extern Datum maxcov_merge_value(FunctionCallInfo fcinfo, const MaxcovCollection *collection);
extern Datum maxcov_finish_value(FunctionCallInfo fcinfo);

#endif
