/*
 * cliques.c
 *    Greedy colouring by load. Each clique's first column is its best, and later ones are no
 * better.
 */
#include "proof/listed/cliques.h"

#define END UINT32_MAX

static bool
clashes_with_all(const McSets *sets, uint32_t column, uint32_t member, const uint32_t *next)
{
    McClashes clashes = sets->root->clashes;
    const McColumn *columns = sets->matrix.columns;

    while (member != END && clashes.test(clashes.data, columns[column].site, columns[member].site))
        member = next[member];
    return member == END;
}

int64_t
mc_clique_bound(const McLagrangian *lagrangian, size_t m)
{
    const McSets *sets = lagrangian->sets;
    size_t columns = lagrangian->columns, count = 0;
    McPair *order = MC_NEW(sets->context, McPair, columns);
    uint32_t *next = MC_NEW(sets->context, uint32_t, 2 * columns), *heads = next + columns;
    int64_t bound = lagrangian->rest;

    for (size_t j = 0; j < columns; j++)
        order[j] = (McPair){~(uint64_t) lagrangian->loads[j], j};
    mc_sort_pairs(sets->context, order, columns);
    for (size_t i = 0; i < columns && count < m; i++)
    {
        uint32_t column = (uint32_t) order[i].value;
        size_t clique = 0;

        while (clique < count && !clashes_with_all(sets, column, heads[clique], next))
            clique++;
        if (clique == count)
        {
            heads[count++] = END;
            bound = mc_add_times(bound, 1, lagrangian->loads[column]);
        }
        next[column] = heads[clique];
        heads[clique] = column;
    }
    mc_release(sets->context, order);
    mc_release(sets->context, next);
    return bound;
}
