/*
 * scheduler.h
 *    The loop that runs every search: a table of steps, and the rule for which goes next.
 *
 * A step is charged its work times its price, which is low while it looks like the way to the
 * proof. Of the steps that are ready, the one that has been charged least goes next, so none is
 * starved. The complete methods double their allowance each time, so with unlimited work a search
 * ends proven.
 *
 * The choice never depends on how much work is allowed, and a step that is cut short records
 * nothing. So a longer run passes through every state of a shorter one.
 */
#ifndef MAXCOV_SCHEDULE_SCHEDULER_H
#define MAXCOV_SCHEDULE_SCHEDULER_H

#include "proof/record.h"

/* Prices, by how likely a step is to be what the proof lacks. */
#define MC_PRICE_FREE 0 /* it goes before all others, and is no part of the search's work */
#define MC_PRICE_LIKELY 2
#define MC_PRICE_POSSIBLE 5
#define MC_PRICE_UNLIKELY 14
#define MC_PRICE_REMOTE 40

#define MC_TABLE_MOST 16

/* Whether a search goes on, and if not, why. */
typedef enum McStatus
{
    MC_OPEN,
    MC_EXHAUSTED, /* more work cannot help: the points are too coarse, or too close to a boundary */
    MC_MET        /* the record meets the goal */
} McStatus;

/* Where a search stands, in the user's figures. */
typedef struct McReading
{
    double found, bound;
} McReading;

typedef struct McScheduler McScheduler;

/* Of steps that are charged alike, the earlier in the table goes first. */
typedef struct McStepRow
{
    McStep name; /* in the statistics */
    bool (*is_ready)(const McScheduler *search);
    uint64_t (*price)(const McScheduler *search);
    void (*run)(McScheduler *search);
} McStepRow;

typedef struct McStepTable
{
    const McStepRow *const *rows;
    size_t count;

    /* Brings the search's aim up to date with its record, and says whether it goes on. */
    McStatus (*review)(McScheduler *search);
    McReading (*read)(const McScheduler *search);
} McStepTable;

/* The first member of a search's own state. Set the first three fields, and zero the others. */
struct McScheduler
{
    McContext *context;
    const McStepTable *table;
    bool reports; /* it keeps the context's statistics and progress, which a search of a part does
                     not */

    uint64_t searched; /* the work of the steps that have a price */
    uint64_t charged[MC_TABLE_MOST];
};

/* Takes steps while the search is open and the context's work is below the deadline and its limit.
 */
extern McStatus mc_schedule(McScheduler *search, uint64_t deadline);

/* Takes one step out of turn, whatever the work. It need not be in the table, and is not charged.
 */
extern void mc_schedule_now(McScheduler *search, McStep name, void (*run)(McScheduler *search));

/* Forgets the charges, for a search that has a new aim. */
extern void mc_schedule_afresh(McScheduler *search);

/* For the rows of a table. */
extern bool mc_always_ready(const McScheduler *search);
extern uint64_t mc_price_free(const McScheduler *search);

/* A record's entry for m sites. */
extern McReading mc_read_entry(const McRecord *record, const McTerms *terms, size_t m);

/* Doubles an allowance of work, or starts it, and returns it. */
static inline uint64_t
mc_next_allowance(uint64_t *allowance, uint64_t first)
{
    return *allowance = *allowance ? mc_capped_work(2 * *allowance) : first;
}

#endif
