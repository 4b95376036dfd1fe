/*
 * search.c
 *    Branch and bound over a tile's tree, most promising child first.
 */
#include "oracle/search.h"

#include "oracle/arrangement.h"
#include "oracle/boxes/partition.h"
#include "oracle/boxes/sweep.h"
#include "oracle/raster.h"

/* A straight-sided shape's square is solved exactly once so few points are undecided. */
#define FEW_UNDECIDED 4

/*
 * A child normally inherits a quarter of the undecided points. One that keeps over half, this far
 * down, straddles sides that lie on top of each other, and splitting would never part them.
 */
#define STAGNANT_DEPTH 3

/* How deep a search follows the edge of what another site forbids: for a placement, and for a
 * bound. */
#define HEMMED_DEPTH 4
#define HEMMED_BOUND_DEPTH 6

/* The work a point that the box algorithms cost, after which the tree hands over to them. */
#define BOX_WORK_A_POINT 600

/* So few exact points may well all be covered at once, as on a lattice. No optimism is put on them.
 */
#define OPTIMISM_LEAST 16

/* The work that any search may take, whatever its deadline. */
#define LONG_WORK 20000000
#define LONG_WORK_A_POINT 4000

/* A raster overstates a shape by about this fraction, over its pixels along a cell. */
#define RASTER_EXCESS 5.0

typedef struct Search
{
    McVisitor visitor; /* `above` is the weight that a square must beat to be opened */
    McTileTree *tree;
    const McQuery *query;
    bool exact, boxes;
    int depth_most; /* on a merged level */
    bool rastered;
    McCeilings *ceilings;

    McPeak peak;
    const McSite *candidate;
    int64_t bound;
} Search;

static void
record(McVisitor *visitor, McPeak peak)
{
    Search *search = (Search *) visitor;

    if (peak.weight <= search->peak.weight)
        return;
    search->peak = peak;

    /* On a peak below the floor, the tolerance would only carry the bound past that floor. */
    if (peak.weight > search->query->floor)
        visitor->above = MC_MAX(visitor->above, peak.weight + (int64_t) ((double) peak.weight *
                                                                         search->query->tolerance));
}

static void
record_candidate(Search *search, const McSite *candidate, int64_t weight)
{
    if (weight > search->peak.weight)
        search->candidate = candidate;
    record(&search->visitor, (McPeak){0, 0, weight});
}

static void
settle_candidate(Search *search, const McNode *node)
{
    const McTileTree *tree = search->tree;
    const McShape *shape = tree->shape;
    McOutline outline = shape->geometry->outline(shape, node->candidates->center, NULL, 0);
    int64_t weight = node->sure;

    if (node->hemmed && !mc_zone_admits(&tree->zone, tree->oracle->allowed.rules, node->candidates))
        return;
    for (size_t i = 0; i < node->count; i++)
        if (!search->exact || mc_shape_covers(shape, &outline, mc_tree_row(tree, node->list[i]),
                                              tree->weighing.predicate, tree->oracle->lines))
            weight += mc_tree_weight(tree, node->list[i]);
    record_candidate(search, node->candidates, weight);
}

static void
solve_exactly(Search *search, const McNode *node, int64_t most)
{
    if (search->boxes)
    {
        record(&search->visitor, mc_sweep(search->tree, node));
        return;
    }
    mc_arrangement_visit(search->tree, node, &search->visitor);
    search->bound = MC_MAX(search->bound, MC_MIN(most, search->visitor.above));
}

static void descend(Search *search, const McNode *node);

/* `most` is the weight that the child touches. */
static void
open_child(Search *search, const McNode *node, const McNode *child, int64_t most)
{
    McTileTree *tree = search->tree;

    if (tree->careful)
    {
        most = child->sure;
        for (size_t i = 0; i < child->count; i++)
            most += mc_tree_weight(tree, child->list[i]);
        if (most <= search->visitor.above)
        {
            search->bound = MC_MAX(search->bound, most);
            return;
        }
    }

    bool stuck = tree->shape->side_count > 0 && child->depth >= STAGNANT_DEPTH &&
                 (child->count <= FEW_UNDECIDED || 2 * child->count > node->count);

    bool uniform = child->count == 0 && !child->cut && !child->hemmed && child->clique_count == 0;
    int deepest = search->exact ? MC_TREE_DEPTH + 1 : search->depth_most;

    if (child->hemmed)
        deepest = MC_MIN(deepest, tree->weighing.others ? HEMMED_DEPTH : HEMMED_BOUND_DEPTH);
    if (search->query->cautious && child->cut)
        deepest = MC_MIN(deepest, HEMMED_BOUND_DEPTH);
    if (child->candidates && (child->candidate_count == 1 || uniform))
        settle_candidate(search, child);
    else if (uniform)
        record(&search->visitor, (McPeak){child->square.u, child->square.v, child->sure});
    else if (!child->candidates && child->depth >= deepest)
        search->bound = MC_MAX(search->bound, most);
    else if (!child->candidates && search->exact && !child->hemmed &&
             !(search->query->cautious && child->cut) &&
             (((stuck || child->count == 0) && child->clique_count == 0) ||
              mc_tree_is_fine(tree, child)))
        solve_exactly(search, child, most);
    else
        descend(search, child);
}

/* Takes the best of the children's middles as an answer. */
static void
try_middles(Search *search, const McNode *node, const McSplit *split)
{
    const McTileTree *tree = search->tree;
    int32_t most = -1;
    int best = 0;

    if (node->candidates && node->candidate_count > MC_LANES)
        return;
    for (int lane = 0; lane < MC_LANES; lane++)
    {
        int32_t middle = (split->lanes & split->clear) >> lane & 1 ? split->tally.middle[lane] : -1;

        best = middle > most ? lane : best;
        most = MC_MAX(most, middle);
    }
    if (most < 0)
        return;

    int64_t weight = node->sure + ((int64_t) most << tree->shift) -
                     (tree->careful ? tree->rounding * (int64_t) node->count : 0);
    const McSite *candidate;
    McPeak peak = {split->u[best], split->v[best], weight};

    if (!node->candidates)
        record(&search->visitor, peak);
    else if (mc_node_run(node, best, &candidate))
        record_candidate(search, candidate, weight);
}

/* Draws a raster if that looks likely to close half the root's children. */
static void
try_raster(Search *search, const McTally *tally)
{
    McTileTree *tree = search->tree;
    int side = search->query->optimism > 0 ? 0 : mc_raster_side(tree), closing = 0;
    int64_t needed = search->visitor.above >> tree->shift;

    for (int lane = 0; side > 0 && lane < MC_LANES; lane++)
        closing += tally->touched[lane] > needed &&
                   tally->middle[lane] * (1 + RASTER_EXCESS / side) < (double) needed;
    search->rastered = side > 0 &&
                       mc_wants(tree->shape->context, MC_RASTER, closing >= MC_LANES / 2) &&
                       mc_raster_draw(tree, side, search->ceilings);
    if (search->rastered)
        mc_note_use(tree->shape->context, MC_RASTER);
}

static void
descend(Search *search, const McNode *node)
{
    McTileTree *tree = search->tree;
    const McTally *tally;
    McSplit split;
    int32_t prospects[MC_LANES], dropped = 0;
    int order[MC_LANES], count = 0;
    unsigned open = 0;

    mc_tree_split(tree, node, tree->careful, &split);
    tally = &split.tally;
    try_middles(search, node, &split);
    if (node->depth == 0)
        try_raster(search, tally);
    if (search->rastered && node->depth < MC_RASTER_DEPTH)
        mc_raster_limit(tree, search->ceilings, node, &split.tally);

    bool optimistic = search->query->optimism > 0 &&
                      (!search->exact || node->count >= OPTIMISM_LEAST) &&
                      mc_uses(tree->shape->context, MC_OPTIMISM);
    float discount = optimistic ? (float) (1 - search->query->optimism) : 0;
    int32_t needed = (int32_t) MC_MAX(
        MC_MIN((search->visitor.above - node->sure) >> tree->shift, INT32_MAX), -1);

    for (int lane = 0; lane < MC_LANES; lane++)
    {
        prospects[lane] =
            tally->touched[lane] -
            (int32_t) (discount * (float) (tally->touched[lane] - tally->middle[lane]));
        dropped = MC_MAX(dropped, prospects[lane] > needed ? 0 : prospects[lane]);
    }
    for (int lane = 0; lane < MC_LANES; lane++)
        open |= (unsigned) (prospects[lane] > needed) << lane;
    if (needed >= 0)
        search->bound = MC_MAX(search->bound, node->sure + ((int64_t) dropped << tree->shift));
    for (open &= split.lanes; open; open &= open - 1)
    {
        int lane = __builtin_ctz(open), at = count++;

        for (; at > 0 && prospects[order[at - 1]] < prospects[lane]; at--)
            order[at] = order[at - 1];
        order[at] = lane;
    }
    for (int i = 0; i < count && tree->shape->context->work < search->visitor.deadline; i++)
    {
        int64_t most = node->sure + ((int64_t) prospects[order[i]] << tree->shift);

        if (most <= search->visitor.above)
        {
            search->bound = MC_MAX(search->bound, most);
            break;
        }

        McNode child = mc_tree_child(tree, node, &split, order[i]);

        open_child(search, node, &child,
                   node->sure + ((int64_t) tally->touched[order[i]] << tree->shift));
    }
}

/* The paper's two cases, told apart by what each would really cost. */
static void
search_boxes(Search *search, const McNode *root)
{
    const McTileTree *tree = search->tree;
    double tolerance = search->query->tolerance, total = (double) tree->total;

    /*
     * Nine boxes cover the tree, and the partition's own answer is at least a ninth less 4 slabs.
     */
    double slab = fmax((double) search->visitor.above, total / 9) * tolerance / (4 + 8 * tolerance);
    double lines = 2 * total / fmax(slab, 1);

    if (tree->shape->view->extents ||
        !mc_wants(tree->shape->context, MC_PARTITION,
                  3 * lines * lines <= (double) (BOX_WORK_A_POINT * tree->count)))
    {
        record(&search->visitor, mc_sweep(tree, root));
        search->bound = 0;
    }
    else
        record(&search->visitor, mc_partition(tree, (int64_t) slab, &search->bound));
}

McFound
mc_search(McTileTree *tree, const McQuery *query, size_t tile)
{
    const McShape *shape = tree->shape;
    const McLevel *level = query->weighing.level;
    McNode root;

    if (!mc_tree_open(tree, &query->weighing, tile, &root))
        return (McFound){.weight = 0};
    if (tree->total <= query->floor)
        return (McFound){.bound = tree->total};

    McCeilings ceilings;
    Search search = {.visitor = {query->floor, record, 0},
                     .tree = tree,
                     .query = query,
                     .ceilings = &ceilings,
                     .exact = level->kind == MC_LEVEL_EXACT,
                     .depth_most = (level->depth + (level->kind == MC_LEVEL_FAT ? 4 : 3)) / 2};

    bool anywhere = !root.candidates && !root.cut && !root.hemmed && root.clique_count == 0;

    search.boxes = search.exact && anywhere && tree->metric.gauge == MC_GAUGE_BOX;
    if (!search.boxes)
        search.visitor.deadline = MC_MAX(query->deadline, shape->context->work + LONG_WORK +
                                                              LONG_WORK_A_POINT * tree->count);
    else if (!mc_wants(shape->context, MC_PARTITION, query->by_paper))
        search.visitor.deadline = shape->context->work + BOX_WORK_A_POINT * (tree->count + 4);

    /* A free shape can cover about a ninth of the tree. Any other may cover next to nothing. */
    double least = fmax((double) query->floor, anywhere ? (double) tree->total / 9 : 0);

    tree->careful = (double) tree->rounding * (double) tree->count > query->tolerance / 10 * least;
    if (search.visitor.deadline > 0)
        descend(&search, &root);
    if (shape->context->work >= search.visitor.deadline && search.boxes)
        search_boxes(&search, &root);
    else if (shape->context->work >= search.visitor.deadline)
        search.bound = tree->total;

    MC_ASSERT(shape->context,
              search.peak.weight <= tree->total + tree->rounding * (int64_t) tree->count);

    McFound found = {.weight = search.peak.weight,
                     .bound = MC_MIN(MC_MAX(search.bound, search.peak.weight), tree->total)};

    if (found.weight > 0)
        found.site = search.candidate ? *search.candidate
                                      : mc_projection_site(shape, &tree->projection, search.peak.u,
                                                           search.peak.v);
    return found;
}
