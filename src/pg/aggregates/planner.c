/*
 * planner.c
 *    What it costs to split max_coverage among workers or partitions.
 *
 * The planner takes a partial state to be small, but this one holds every row, and copying those
 * to the leader takes longer than a plain scan of them. Once it is charged for that, the planner
 * splits the aggregate only where the scan is dear: under a filter, a join or a transformation.
 * It never does if the rows may not fit in memory, since only a state that stays put can use a
 * file. maxcov_collect is not charged, since its workers also sort the rows or merge them into
 * cells.
 */
#include "postgres.h"

#include "fmgr.h"
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"

#include "pg/aggregates/collect.h"

/* A row that travels in a state, against one that travels as a tuple of its own. */
#define SHARE_OF_A_TUPLE 0.2

/* More than any plan costs. */
#define PROHIBITIVE 1e15

PG_FUNCTION_INFO_V1(maxcov_transfer_cost);

/* The estimated rows of the query's FROM and WHERE, or 0 if those are not planned yet. */
static double
input_rows(const PlannerInfo *root)
{
    ListCell *cell;
    int index;

    if (bms_get_singleton_member(root->all_baserels, &index))
        return root->simple_rel_array[index]->rows;
    foreach(cell, root->join_rel_list)
    {
        const RelOptInfo *join = lfirst(cell);

        if (bms_is_subset(root->all_baserels, join->relids))
            return join->rows;
    }
    return 0;
}

/* Supports the deserial function, whose start-up cost counts once, where the parts are combined. */
Datum
maxcov_transfer_cost(PG_FUNCTION_ARGS)
{
    SupportRequestCost *request = (SupportRequestCost *) PG_GETARG_POINTER(0);

    if (!IsA(request, SupportRequestCost) || !request->root)
        PG_RETURN_POINTER(NULL);

    double rows = input_rows(request->root);
    double room = Min(1024.0 * maxcov_memory_limit, (double) MC_VALUE_MAX_BYTES) / MAXCOV_ROWS_PART;

    request->startup = rows > MC_DIRECT_ROWS && rows * sizeof(McPoint) > room
                           ? PROHIBITIVE
                           : SHARE_OF_A_TUPLE * parallel_tuple_cost * rows;
    request->per_tuple = cpu_operator_cost;
    PG_RETURN_POINTER(request);
}
