/*
 * record.c
 *    Keeping the records, behind a view that others can only read.
 */
#include "proof/record.h"

#include "proof/cap.h"
#include "proof/recount.h"

typedef struct Book
{
    McRecord view;
    McContext *context;
    McMover mover;
    McTotals weight;
    int scale;
    int64_t pruned;
    int64_t *covered, *bounds;
    McRanking **rankings; /* the first k of rankings[k] cover covered[k]; NULL for nothing */
} Book;

McRecord *
mc_record_create(const McProblem *problem, size_t most, McMover mover)
{
    McContext *context = problem->context;
    const McGrid *grid = problem->grid;
    Book *book = MC_NEW(context, Book, 1);

    most = MC_MIN(most, grid->exact.count);
    *book = (Book){.context = context,
                   .mover = mover,
                   .weight = grid->weight,
                   .scale = grid->source.scale,
                   .pruned = grid->tiles.pruned,
                   .covered = MC_NEW_ZERO(context, int64_t, most + 1),
                   .bounds = MC_NEW(context, int64_t, most + 1),
                   .rankings = MC_NEW_ZERO(context, McRanking *, most + 1)};
    book->view = (McRecord){problem, most, book->covered, book->bounds};
    for (size_t k = 0; k <= most; k++)
        book->bounds[k] = k ? grid->weight.active : 0;
    return &book->view;
}

static void
let_go(McContext *context, McRanking *ranking)
{
    if (ranking && --ranking->users == 0)
        mc_release(context, ranking);
}

void
mc_record_destroy(McRecord *record)
{
    Book *book = (Book *) record;
    McContext *context = book->context;

    for (size_t k = 0; k <= record->most; k++)
        let_go(context, book->rankings[k]);
    mc_release(context, book->covered);
    mc_release(context, book->bounds);
    mc_release(context, book->rankings);
    mc_release(context, book);
}

size_t
mc_record_offer(McRecord *record, const McSite *sites, size_t count)
{
    Book *book = (Book *) record;
    int64_t *totals;
    McRanking *ranking = mc_recount(record->problem, book->mover, sites, count, &totals);

    count = ranking->count;
    for (size_t k = 1; k <= record->most; k++)
    {
        if (totals[MC_MIN(k, count)] <= book->covered[k])
            continue;
        book->covered[k] = totals[MC_MIN(k, count)];
        let_go(book->context, book->rankings[k]);
        book->rankings[k] = ranking;
        ranking->users++;
        MC_ASSERT(book->context, book->covered[k] <= mc_record_bound(record, k));
    }
    mc_work(book->context, record->most);
    let_go(book->context, ranking);
    mc_release(book->context, totals);
    return count;
}

void
mc_record_inherit(McRecord *record, const McRecord *old)
{
    const McSite *sites;
    size_t count = mc_record_sites(old, old->most, &sites);

    if (((const Book *) old)->scale != ((Book *) record)->scale)
        MC_FAIL_INTERNAL(record->problem->context, "a bound cannot pass to another unit of weight");
    (void) mc_record_offer(record, sites, count);
    mc_record_cap(record, MC_MIN(old->most, record->most), mc_record_bound(old, old->most));
}

void
mc_record_cap(McRecord *record, size_t m, int64_t bound)
{
    Book *book = (Book *) record;

    bound -= bound % book->weight.divisor;
    for (size_t k = m; k > 0 && book->bounds[k] > bound; k--)
    {
        book->bounds[k] = bound;
        MC_ASSERT(book->context, book->covered[k] <= bound || book->pruned > 0);
    }
}

void
mc_record_cap_each(McRecord *record, int64_t bound)
{
    for (size_t k = 1; k <= record->most; k++)
    {
        mc_record_cap(record, k, mc_add_times(0, k, bound));
        mc_work_at(((Book *) record)->context, k, 10);
    }
}

size_t
mc_record_sites(const McRecord *record, size_t m, const McSite **sites)
{
    const McRanking *ranking = ((const Book *) record)->rankings[m];

    *sites = ranking ? ranking->sites : NULL;
    return ranking ? MC_MIN(m, ranking->count) : 0;
}

int64_t
mc_record_bound(const McRecord *record, size_t m)
{
    const Book *book = (const Book *) record;
    int64_t bound = book->bounds[MC_MIN(m, record->most)];

    if (book->pruned > 0 && m > record->most)
        return book->weight.all;
    for (size_t outside = 1; book->pruned > 0 && outside <= m; outside++)
        bound = MC_MAX(bound, mc_add_times(book->bounds[m - outside], outside, book->pruned));
    return MC_MIN(bound, book->weight.all);
}

size_t
mc_record_first(const McRecord *record, const int64_t *entries, int64_t target)
{
    size_t first = 0, end = record->most + 1;

    while (first < end)
    {
        size_t middle = first + (end - first) / 2;

        if (entries[middle] < target)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}
