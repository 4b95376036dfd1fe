/*
 * separation.c
 *    Finding the heaviest clique is hard, so each is grown greedily from a column with some amount.
 *
 * Its neighbours join by their amount, with some chance, while all still fit the strips. Those with
 * no amount come last. What is left of each strip's width is shared between its two sides.
 */
#include "solve/dual/separation.h"

#include "base/random.h"
#include "base/sort.h"
#include "rules/site_index.h"

/* A clique is added if its amounts come to this, and dropped below that if it has no price. */
#define BROKEN_SUM 1.01
#define IDLE_SUM 0.95

/* A smaller amount starts no clique. */
#define SEED_LEAST 0.01

/* A column starts none once it is in so many new ones. */
#define NEW_CLIQUES_A_COLUMN 2

typedef struct Separator
{
    McContext *context;
    McCliquePool *pool;
    const McSites *columns;
    const double *amounts;
    McSiteIndex index; /* of the columns, with their numbers as candidates */
    McSites near;
    McPair *order;
} Separator;

void
mc_clique_pool_release(McContext *context, McCliquePool *pool)
{
    mc_release(context, pool->cliques);
    mc_release(context, pool->rows.starts);
    mc_release(context, pool->rows.columns);
    mc_release(context, pool->rows.prices);
}

/* Appends a row for the clique, unless its amounts come to less than `least`. Returns whether it
 * has. */
static bool
add_row(Separator *separator, McClique clique, double price, double least)
{
    McCliquePool *pool = separator->pool;
    McCliqueRows *rows = &pool->rows;
    size_t end = rows->starts[rows->count];
    double sum = 0;

    separator->near.count = 0;
    mc_site_index_near(&separator->index, clique.anchor.at, 0, &separator->near);
    MC_RESERVE(separator->context, rows->columns, pool->member_capacity,
               end + separator->near.count);
    for (size_t i = 0; i < separator->near.count; i++)
    {
        const McSite *site = &separator->near.sites[i];

        if (mc_clique_depth(&pool->strips, &clique, site->at) < pool->margin)
            continue;
        rows->columns[end++] = (uint32_t) site->candidate;
        sum += separator->amounts[site->candidate];
    }
    if (sum < least)
        return false;
    if (rows->count == pool->capacity)
    {
        MC_RESERVE(separator->context, pool->cliques, pool->capacity, rows->count + 1);
        rows->prices = mc_resize(separator->context, rows->prices, pool->capacity, sizeof(double));
    }
    MC_RESERVE(separator->context, rows->starts, pool->start_capacity, rows->count + 2);
    pool->cliques[rows->count] = clique;
    rows->prices[rows->count++] = price;
    rows->starts[rows->count] = end;
    return true;
}

/* Moves the strips so that they hold as many of the near columns, in order, as they can. */
static double
fit_strips(const Separator *separator, McClique *clique)
{
    const McStrips *strips = &separator->pool->strips;
    double low[MC_STRIPS], high[MC_STRIPS], across[MC_STRIPS], sum = 0;

    for (size_t k = 0; k < MC_STRIPS; k++)
    {
        low[k] = INFINITY;
        high[k] = -INFINITY;
    }
    for (size_t i = 0; i < separator->near.count; i++)
    {
        const McSite *site = &separator->near.sites[separator->order[i].value];
        bool fits = true;

        mc_clique_measure(strips, clique, site->at, across);
        for (size_t k = 0; k < strips->count; k++)
            fits &= MC_MAX(high[k], across[k]) - MC_MIN(low[k], across[k]) <=
                    2 * (strips->half[k] - 1.001 * separator->pool->margin);
        for (size_t k = 0; fits && k < strips->count; k++)
        {
            low[k] = MC_MIN(low[k], across[k]);
            high[k] = MC_MAX(high[k], across[k]);
            clique->middles[k] = (low[k] + high[k]) / 2;
        }
        sum += fits ? separator->amounts[site->candidate] : 0;
        mc_work(separator->context, 40);
    }
    return sum;
}

/* Returns whether the clique that it has grown from a column is broken. */
static bool
grow(Separator *separator, size_t seed, McClique *clique)
{
    McCliquePool *pool = separator->pool;
    const McStrips *strips = &pool->strips;
    const McShape *shape = strips->spacing->shape;
    const McSite *own = &separator->columns->sites[seed];

    separator->near.count = 0;
    mc_site_index_near(&separator->index, own->at, 0, &separator->near);
    for (size_t i = 0; i < separator->near.count; i++)
    {
        size_t column = (size_t) separator->near.sites[i].candidate;
        double key = (separator->amounts[column] + 1e-9) * mc_random_fraction(&pool->random);

        separator->order[i] = (McPair){column == seed ? 0 : ~mc_key_of_double(key), i};
    }
    mc_sort_pairs(separator->context, separator->order, separator->near.count);
    *clique = mc_clique_around(strips, own->center);
    if (fit_strips(separator, clique) < BROKEN_SUM)
        return false;
    if (isinf(strips->radius))
        return true;

    /* On the Earth the anchor has to be near the middle. */
    McProjection projection = mc_projection_of_site(shape, own);
    double u = 0, v = 0;

    for (size_t k = 0; k < MC_STRIPS; k++)
    {
        u += clique->middles[k] * strips->x[k] * 2 / MC_STRIPS;
        v += clique->middles[k] * strips->y[k] * 2 / MC_STRIPS;
    }
    *clique = mc_clique_around(strips, mc_projection_center(shape, &projection, u, v));
    return fit_strips(separator, clique) >= BROKEN_SUM;
}

static void
add_broken(Separator *separator)
{
    const McCliqueRows *rows = &separator->pool->rows;
    size_t count = separator->columns->count;
    uint32_t *uses = MC_NEW_ZERO(separator->context, uint32_t, count);
    McClique clique;

    for (size_t seed = 0; seed < count && !mc_out_of_work(separator->context); seed++)
    {
        if (separator->amounts[seed] < SEED_LEAST || uses[seed] >= NEW_CLIQUES_A_COLUMN ||
            !grow(separator, seed, &clique) || !add_row(separator, clique, 0, BROKEN_SUM))
            continue;
        for (size_t i = rows->starts[rows->count - 1]; i < rows->starts[rows->count]; i++)
            uses[rows->columns[i]]++;
    }
    mc_release(separator->context, uses);
}

void
mc_separate(McCliquePool *pool, const McSites *columns, const double *amounts, bool changed)
{
    McContext *context = pool->strips.spacing->shape->context;
    Separator separator = {.context = context,
                           .pool = pool,
                           .columns = columns,
                           .amounts = amounts,
                           .index = {.spacing = pool->strips.spacing},
                           .order = MC_NEW(context, McPair, columns->count)};
    size_t old = changed ? pool->rows.count : 0;

    for (size_t j = 0; j < columns->count; j++)
    {
        McSite site = columns->sites[j];

        site.candidate = (int64_t) j;
        mc_site_index_add(&separator.index, &site);
    }
    MC_RESERVE(context, pool->rows.starts, pool->start_capacity, 1);
    pool->rows.starts[0] = 0;
    pool->rows.count -= old;
    for (size_t i = 0; i < old; i++)
        (void) add_row(&separator, pool->cliques[i], pool->rows.prices[i],
                       pool->rows.prices[i] > 0 ? 0 : IDLE_SUM);
    add_broken(&separator);
    mc_site_index_release(&separator.index);
    mc_release(context, separator.near.sites);
    mc_release(context, separator.order);
}
