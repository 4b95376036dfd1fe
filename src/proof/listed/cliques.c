/*
 * cliques.c
 *    Greedy colouring by load. Each clique's first column is its best, and the clique's price
 *    brings that down to the best of the last clique.
 */
#define MC_TRUSTED
#include "proof/listed/cliques.h"

#define END UINT32_MAX

static bool
clashes_with_all(const McLagrangian *lagrangian, uint32_t column, uint32_t member,
                 const uint32_t *next)
{
    McClashes clashes = lagrangian->model->clashes;

    while (member != END &&
           clashes.test(clashes.data, lagrangian->sites[column], lagrangian->sites[member]))
        member = next[member];
    return member == END;
}

void
mc_charge_cliques(McLagrangian *lagrangian, size_t m)
{
    McContext *context = lagrangian->model->context;
    size_t columns = lagrangian->columns, count = 0, listed = 0;
    McPair *order = lagrangian->order;
    uint32_t *next = MC_NEW(context, uint32_t, 3 * columns), *heads = next + columns;
    uint32_t *sites = heads + columns;
    McResource *rows = MC_NEW(context, McResource, MC_MIN(m, columns));
    int64_t *prices = MC_NEW(context, int64_t, MC_MIN(m, columns));

    for (size_t j = 0; j < columns; j++)
        order[j] = (McPair){~(uint64_t) lagrangian->loads[j], j};
    mc_sort_pairs(context, order, columns);
    for (size_t i = 0; i < columns && count < m; i++)
    {
        uint32_t column = (uint32_t) order[i].value;
        size_t clique = 0;

        while (clique < count && !clashes_with_all(lagrangian, column, heads[clique], next))
            clique++;
        if (clique == count)
        {
            heads[count] = END;
            prices[count++] = lagrangian->loads[column];
        }
        next[column] = heads[clique];
        heads[clique] = column;
    }
    for (size_t clique = 0; clique < count; clique++)
    {
        rows[clique] = (McResource){.sites = sites + listed, .most = 1};
        for (uint32_t member = heads[clique]; member != END; member = next[member])
            sites[listed + rows[clique].count++] = lagrangian->sites[member];
        listed += rows[clique].count;
        prices[clique] -= count == m ? prices[count - 1] : 0;
    }
    mc_lagrangian_charge(lagrangian, rows, prices, count);
    mc_release(context, next);
    mc_release(context, rows);
    mc_release(context, prices);
}
