/*
 * enumerate.c
 *    Walking a tree's whole tree.
 *
 * A child is not opened if all that it touches is covered from a sibling's middle, or its own.
 * That ends the descent everywhere but at spots where several boundaries meet.
 */
#include "oracle/enumerate.h"

#include "base/forest.h"
#include "oracle/arrangement.h"

/* Squares this deep join only points that are less than a tenth too far apart. */
#define JOINING_DEPTH 2

typedef struct Walk
{
    McVisitor visitor;
    McTileTree *tree;
    McListener *listener;
    bool stopped;
} Walk;

static void
tell(Walk *walk, const McSite *site)
{
    walk->stopped = walk->stopped || !walk->listener->hear(walk->listener, site);
}

static void
tell_peak(McVisitor *visitor, McPeak peak)
{
    Walk *walk = (Walk *) visitor;
    McSite site = mc_projection_site(walk->tree->shape, &walk->tree->projection, peak.u, peak.v);

    tell(walk, &site);
    if (walk->stopped)
        visitor->deadline = 0;
}

/* For each lane, the lanes whose middles cover all that it touches. */
static void
find_dominators(const McNode *node, const McSplit *split, uint16_t dominators[MC_LANES])
{
    for (int lane = 0; lane < MC_LANES; lane++)
        dominators[lane] = node->candidates ? 0 : (uint16_t) split->clear;
    for (size_t i = 0; i < node->count; i++)
        for (int lane = 0; lane < MC_LANES; lane++)
            dominators[lane] &=
                split->tally.touched_bits[i] >> lane & 1 ? split->tally.middle_bits[i] : 0xffff;
}

static void
walk_down(Walk *walk, const McNode *node)
{
    McTileTree *tree = walk->tree;
    uint16_t dominators[MC_LANES];
    unsigned middles = 0, open = 0;
    McSplit split;

    mc_tree_split(tree, node, true, &split);
    find_dominators(node, &split, dominators);
    mc_work(tree->shape->context, 8 * node->count);
    for (int lane = 0; lane < MC_LANES; lane++)
    {
        if (!(split.lanes >> lane & 1) ||
            node->sure + ((int64_t) split.tally.touched[lane] << tree->shift) <=
                walk->visitor.above)
            continue;

        /* On the Earth a middle outside the tile still covers what the tally says it does. */
        if (!dominators[lane])
            open |= 1U << lane;
        else if (!(dominators[lane] & middles))
        {
            int best = __builtin_ctz(dominators[lane]);

            for (int other = best; other < MC_LANES; other++)
                if (dominators[lane] >> other & 1 &&
                    split.tally.middle[other] > split.tally.middle[best])
                    best = other;
            middles |= 1U << best;
            tell_peak(&walk->visitor, (McPeak){split.u[best], split.v[best], 0});
        }
    }
    for (; open && !walk->stopped; open &= open - 1)
    {
        McNode child = mc_tree_child(tree, node, &split, __builtin_ctz(open));
        bool few = child.count <= MC_FEW_UNDECIDED;
        bool stagnant = child.depth > 2 && 2 * child.count > node->count;
        bool stuck = tree->shape->side_count > 0 ? few || stagnant : few && stagnant;

        /* With no point undecided, only the rules have kept it open. */
        stuck |= child.count == 0;

        if (child.candidates && (child.candidate_count == 1 || child.count == 0))
            tell(walk, child.candidates);
        else if (!child.candidates && (stuck || mc_tree_is_fine(tree, &child)))
            mc_arrangement_visit(tree, &child, &walk->visitor);
        else
            walk_down(walk, &child);
        walk->stopped |= tree->shape->context->work >= walk->listener->deadline;
    }
}

bool
mc_enumerate(McTileTree *tree, const McWeighing *weighing, size_t tile, int64_t floor,
             McListener *listener)
{
    Walk walk = {{floor, tell_peak, listener->deadline}, tree, listener, false};
    McWeighing all = *weighing;
    McNode root;

    all.weightless = true;
    if (mc_tree_open(tree, &all, tile, &root) && tree->total > floor)
        walk_down(&walk, &root);
    return !walk.stopped;
}

/* `anchor` is a point that every centre of the node covers, or MC_NONE. */
static void
join_below(McTileTree *tree, const McNode *node, uint32_t anchor, uint32_t *forest)
{
    uint32_t root = anchor == MC_NONE ? MC_NONE : mc_forest_root(forest, anchor);
    size_t joined = 0;
    McSplit split;

    for (; joined < node->count; joined++)
    {
        uint32_t other = mc_forest_root(forest, tree->points[node->list[joined]]);

        if (root != MC_NONE && other != root)
            break;
        root = other;
    }
    mc_work(tree->shape->context, 3 * joined);
    if (joined == node->count)
        return;
    mc_tree_split(tree, node, true, &split);
    for (unsigned lanes = split.lanes; lanes; lanes &= lanes - 1)
    {
        int lane = __builtin_ctz(lanes);
        bool last =
            node->candidates ? node->candidate_count <= MC_LANES : node->depth + 1 >= JOINING_DEPTH;
        uint32_t first = anchor;

        for (size_t i = 0; i < node->count; i++)
        {
            uint32_t point = tree->points[node->list[i]];

            if (!((split.tally.touched_bits[i] ^ (last ? 0 : split.tally.undecided_bits[i])) >>
                      lane &
                  1))
                continue;
            first = first == MC_NONE ? point : first;
            mc_forest_join(forest, first, point);
            mc_work(tree->shape->context, 5);
        }
        if (last)
            continue;

        McNode child = mc_tree_child(tree, node, &split, lane);

        join_below(tree, &child, first, forest);
    }
}

void
mc_join_neighbors(McTileTree *tree, const McWeighing *weighing, size_t tile, uint32_t *forest)
{
    McNode root;

    if (mc_tree_open(tree, weighing, tile, &root))
        join_below(tree, &root, MC_NONE, forest);
}
