/*
 * shards.c
 *    The steps that the aggregate maxcov_pass takes, without a server.
 */
#include "shards.h"

#include "aggregate/partial_pass.h"

static McCursor
cursor_of(const McWriter *writer)
{
    return (McCursor){writer->context, writer->bytes, writer->bytes + writer->size};
}

/* Adds some rows, backwards and in batches of any size, and merges the state into the leader's. */
static void
run_shard(Shards *shards, const McTemplate *shape, McPartialPass *leader, size_t first, size_t end)
{
    McContext *context = leader->pass.context;
    McPartialPass shard;
    McWriter state = {.context = context};

    mc_partial_pass_open(&shard, context,
                         (McCursor){context, leader->brief, leader->brief + leader->brief_size});
    shard.plan.shape.contains = shape->contains;
    shard.plan.shape.contains_data = shape->contains_data;
    shard.plan.shape.fuzz = shape->fuzz;
    shard.plan.shape.halo = shape->halo;
    shard.plan.shape.halo_count = shape->halo_count;
    while (end > first)
    {
        size_t count = (size_t) random_integer(&shards->random, 1, (int) (end - first));

        end -= count;
        mc_pass_add(&shard.pass, shards->rows.points + end, count);
    }
    mc_partial_pass_write(&state, &shard);
    mc_partial_pass_release(&shard);
    shards->most_bytes = MC_MAX(shards->most_bytes, state.size);

    McCursor cursor = cursor_of(&state);

    mc_partial_pass_check_brief(leader, mc_partial_pass_brief(&cursor));
    mc_pass_merge(&leader->pass, &cursor);
    mc_release(context, state.bytes);
}

static void
scan(McRowSource *source, McPass *pass)
{
    Shards *shards = (Shards *) source;
    McContext *context = pass->context;
    McWriter brief = {.context = context}, result = {.context = context};
    bool earth = pass->plan->shape.kind == MC_CAP;
    McPartialPass leader;

    if (shards->before_pass)
        shards->before_pass(shards);
    shards->passes++;
    mc_brief_write(&brief, (McLayout){.space = earth ? MC_SPACE_GEOGRAPHY : MC_SPACE_PLAIN},
                   pass->plan);
    mc_partial_pass_open(&leader, context, cursor_of(&brief));
    for (size_t first = 0, left = 3; left > 0; left--)
    {
        size_t count = shards->rows.count - first;

        count = left > 1 ? (size_t) random_integer(&shards->random, 0, (int) count) : count;
        run_shard(shards, &pass->plan->shape, &leader, first, first + count);
        first += count;
    }
    mc_pass_write(&result, &leader.pass);
    mc_partial_pass_release(&leader);

    McCursor cursor = cursor_of(&result);

    mc_pass_merge(pass, &cursor);
    mc_release(context, brief.bytes);
    mc_release(context, result.bytes);
}

Shards
shards_of(McView rows, Random random)
{
    return (Shards){{.scan = scan, .may_change = true}, rows, random, 0, 0, NULL};
}
