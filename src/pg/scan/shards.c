/*
 * shards.c
 *    A planner hook that aggregates each partition by itself.
 *
 * postgres_fdw pushes down only whole aggregates, and the planner offers it those only if the query
 * groups by the partition key. A pass needs no such thing, since maxcov_scan merges whatever rows
 * come back. So for that one query the hook makes the offer, and appends the results. Rights, row
 * security, views, filters and pruning have all been dealt with by then, as for any query.
 */
#include "postgres.h"

#include "foreign/fdwapi.h"
#include "miscadmin.h"
#include "optimizer/appendinfo.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/planner.h"
#include "optimizer/prep.h"
#include "optimizer/tlist.h"

#include "pg/scan/shards.h"

static create_upper_paths_hook_type next_hook;

static bool
is_sharded_pass(const PlannerInfo *root)
{
    const Query *query = root->parse;
    const TargetEntry *column =
        list_length(query->targetList) == 1 ? linitial(query->targetList) : NULL;

    return column && column->resname && strcmp(column->resname, MAXCOV_SHARDED_COLUMN) == 0 &&
           IsA(column->expr, Aggref) && !root->parent_root && !query->groupClause &&
           !query->groupingSets && !query->havingQual;
}

/* The aggregate over one partition: on its server if that will take it, and otherwise here. */
static RelOptInfo *
aggregate_leaf(PlannerInfo *root, RelOptInfo *input, PathTarget *target, bool *pushed)
{
    RelOptInfo *output = makeNode(RelOptInfo);
    GroupPathExtraData extra = {.targetList = make_tlist_from_pathtarget(target),
                                .patype = PARTITIONWISE_AGGREGATE_FULL};
    AggClauseCosts costs = {0};

    output->reloptkind = RELOPT_OTHER_UPPER_REL;
    output->relids = bms_copy(input->relids);
    output->reltarget = target;
    output->rows = 1;
    output->serverid = input->serverid;
    output->userid = input->userid;
    output->useridiscurrent = input->useridiscurrent;
    output->fdwroutine = input->fdwroutine;
    if (input->fdwroutine && input->fdwroutine->GetForeignUpperPaths)
        input->fdwroutine->GetForeignUpperPaths(root, UPPERREL_GROUP_AGG, input, output, &extra);
    *pushed |= output->pathlist != NIL;
    if (output->pathlist == NIL)
    {
        get_agg_clause_costs(root, AGGSPLIT_SIMPLE, &costs);
        add_path(output, (Path *) create_agg_path(root, output, input->cheapest_total_path, target,
                                                  AGG_PLAIN, AGGSPLIT_SIMPLE, NIL, NIL, &costs, 1));
    }
    set_cheapest(output);
    return output;
}

static List *
aggregate_partitions(PlannerInfo *root, RelOptInfo *input, PathTarget *target, bool *pushed)
{
    List *outputs = NIL;

    check_stack_depth();
    if (!IS_PARTITIONED_REL(input))
        return list_make1(aggregate_leaf(root, input, target, pushed));
    for (int i = 0; i < input->nparts; i++)
    {
        RelOptInfo *partition = input->part_rels[i];

        if (!partition || IS_DUMMY_REL(partition))
            continue;

        int count;
        AppendRelInfo **translations = find_appinfos_by_relids(root, partition->relids, &count);
        PathTarget *own = copy_pathtarget(target);

        own->exprs =
            (List *) adjust_appendrel_attrs(root, (Node *) target->exprs, count, translations);
        outputs = list_concat(outputs, aggregate_partitions(root, partition, own, pushed));
    }
    return outputs;
}

static void
create_upper_paths(PlannerInfo *root, UpperRelationKind stage, RelOptInfo *input,
                   RelOptInfo *output, void *extra)
{
    bool pushed = false;

    if (next_hook)
        next_hook(root, stage, input, output, extra);
    if (stage != UPPERREL_GROUP_AGG || output->reloptkind != RELOPT_UPPER_REL ||
        !IS_PARTITIONED_REL(input) || !is_sharded_pass(root))
        return;

    List *outputs = aggregate_partitions(root, input, output->reltarget, &pushed);

    /* The planner knows little of a shard's rows, so it is left no plan that fetches them. */
    if (pushed)
    {
        output->pathlist = output->partial_pathlist = NIL;
        output->consider_parallel = false;
        add_paths_to_append_rel(root, output, outputs);
    }
}

void
maxcov_plan_for_shards(void)
{
    next_hook = create_upper_paths_hook;
    create_upper_paths_hook = create_upper_paths;
}
