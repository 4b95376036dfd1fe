/*
 * scheduler.c
 *    Every step is chosen, taken and measured here.
 */
#include "schedule/scheduler.h"

/* So that steps which find nothing to do still use up the work. */
#define WORK_A_STEP 100

bool
mc_always_ready(const McScheduler *search)
{
    (void) search;
    return true;
}

uint64_t
mc_price_free(const McScheduler *search)
{
    (void) search;
    return MC_PRICE_FREE;
}

McReading
mc_read_entry(const McRecord *record, const McTerms *terms, size_t m)
{
    return (McReading){
        terms->built + mc_weight(terms, record->covered[m]),
        fmin(terms->built_at_most + mc_weight(terms, mc_record_bound(record, m)), terms->total)};
}

static McReading
report(const McScheduler *search)
{
    McReading reading = search->table->read(search);

    if (search->context->progress_held)
        return reading;
    search->context->progress_covered = reading.found;
    search->context->progress_bound = reading.bound;
    return reading;
}

void
mc_schedule_now(McScheduler *search, McStep name, void (*run)(McScheduler *search))
{
    uint64_t work = search->context->work;
    McReading before = search->reports ? report(search) : (McReading){0};

    run(search);
    if (!search->reports)
        return;

    McReading after = report(search);

    /* A figure is NaN until there is one. */
    mc_note_step(search->context, name, search->context->work - work,
                 fmax(fabs(after.found - before.found), 0),
                 fmax(fabs(after.bound - before.bound), 0));
}

void
mc_schedule_afresh(McScheduler *search)
{
    memset(search->charged, 0, sizeof search->charged);
}

static size_t
choose(const McScheduler *search)
{
    const McStepTable *table = search->table;
    size_t chosen = table->count;

    MC_ASSERT(search->context, table->count <= MC_TABLE_MOST);
    for (size_t i = 0; i < table->count; i++)
        if ((chosen == table->count || search->charged[i] < search->charged[chosen]) &&
            table->rows[i]->is_ready(search))
            chosen = i;
    if (chosen == table->count)
        MC_FAIL_INTERNAL(search->context, "the search is open, but no step is ready");
    return chosen;
}

McStatus
mc_schedule(McScheduler *search, uint64_t deadline)
{
    McContext *context = search->context;
    McStatus status;

    while ((status = search->table->review(search)) == MC_OPEN && context->work < deadline &&
           !mc_out_of_work(context))
    {
        size_t chosen = choose(search);
        const McStepRow *row = search->table->rows[chosen];
        uint64_t price = row->price(search), before = context->work;

        mc_schedule_now(search, row->name, row->run);
        if (price == MC_PRICE_FREE)
            continue;
        mc_work(context, WORK_A_STEP);
        search->searched += context->work - before;
        search->charged[chosen] += price * (context->work - before);
    }
    return status;
}
