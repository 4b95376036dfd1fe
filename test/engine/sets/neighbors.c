/*
 * neighbors.c
 *    The columns that a swap tries first.
 */
#define MC_TRUSTED
#include "sets/neighbors.h"

#include "check.h"
#include "host.h"

static void
test_a_near_twin_comes_before_a_giant(void)
{
    /* The column asked about, one that holds every row, one shifted by a row, and one apart. */
    const uint64_t columns[] = {0xFF, 0xFFFFFFFF, 0x1FE, 0xFF0000};
    TestHost host;
    uint64_t random = 1;

    host_open(&host);

    McSets *sets = mc_sets_create(&host.context, NULL, 32);

    for (size_t row = 0; row < sets->rows; row++)
        sets->weights[row] = 1000;
    for (uint32_t site = 0; site < 4; site++)
    {
        mc_matrix_add_column(&sets->matrix, site);
        mc_matrix_add_bits(&sets->matrix, 0, columns[site]);
    }
    mc_sets_seal(sets);

    McGraph graph = mc_graph_create(sets);
    McNeighbors neighbors = mc_neighbors_create(&graph);
    const uint32_t *list = mc_neighbors_of(&neighbors, 0, &random);

    CHECK(list[0] == 2 && list[1] == 1);
    for (size_t i = 0; i < NEIGHBORS; i++)
        CHECK(list[i] != 3);
    mc_neighbors_release(&neighbors);
    mc_graph_release(&graph);
    mc_sets_destroy(sets);
    CHECK(host_close(&host) == 0);
}

int
main(void)
{
    RUN(test_a_near_twin_comes_before_a_giant);
    return check_finish();
}
