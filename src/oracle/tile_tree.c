/*
 * tile_tree.c
 *    Gathering a tile's points, and one step down its tree.
 */
#include "oracle/tile_tree.h"

/* Spots that a kernel takes between polls. */
#define STRIDE ((size_t) 1 << 16)

/* Slightly over the square root of 2. */
#define DIAGONAL 1.4143

/* Squares follow a clique's edge no deeper than this. */
#define CLIQUE_DEPTH 6

static inline int64_t
weight_of(const McWeighing *weighing, size_t point)
{
    return weighing->weights[point] &
           -(int64_t) ((weighing->taken ? weighing->taken[point] : 0) == 0);
}

/* Adds up a cell's weights, and collects their bits. */
static void
weigh_cell(McTileTree *tree, uint32_t first, uint32_t end, int64_t *bits)
{
    const McWeighing weighing = tree->weighing;
    int64_t total = 0, seen = 0;

    for (size_t point = first; point < end; point++)
    {
        int64_t weight = weight_of(&weighing, point);

        total += weight;
        seen |= weight;
    }
    tree->total += total;
    *bits |= seen;
}

/* Takes some points of one cell. The level comes by value, so that a caller can fold its tests. */
static inline __attribute__((always_inline)) void
gather_points(McTileTree *tree, const McLevel level, uint32_t first, uint32_t end, int corner)
{
    const McWeighing weighing = tree->weighing;
    const McMetric metric = tree->metric;
    const float low[3] = {corner & 1 ? 0 : -1, corner & 2 ? 0 : -1, corner & 4 ? 0 : -1};
    const int shift = tree->shift;
    McSpot *spots = tree->spots;
    uint32_t *points = tree->points;
    size_t count = tree->count;

    for (size_t point = first; point < end; point++)
    {
        int64_t weight = weight_of(&weighing, point);

        spots[count] = mc_spot_of(&metric, &level, point, low, weighing.predicate);
        spots[count].weight = (int32_t) - (-weight >> shift);
        points[count] = (uint32_t) point;
        count += (weight > 0) | weighing.weightless;
    }
    tree->count = count;
    mc_work(tree->shape->context, 15 + 3 * (uint64_t) (end - first));
}

static void
gather(McTileTree *tree, size_t tile)
{
    McContext *context = tree->shape->context;
    const McTiles *tiles = &tree->weighing.grid->tiles;
    const McLevel *level = tree->weighing.level;
    const uint32_t *cells = mc_tile_cells(tiles, tile), *starts = level->starts;
    size_t most = 0;
    int64_t bits = 0;

    tree->count = 0;
    tree->total = 0;
    for (int corner = 0; corner < tiles->corners; corner++)
    {
        if (cells[corner] == MC_NONE)
            continue;
        weigh_cell(tree, starts[cells[corner]], starts[cells[corner] + 1], &bits);
        most += starts[cells[corner] + 1] - starts[cells[corner]];
    }
    if (most > tree->capacity)
    {
        MC_RESERVE(context, tree->spots, tree->capacity, most);
        tree->points = mc_resize(context, tree->points, tree->capacity, sizeof *tree->points);
    }

    int64_t below = ((int64_t) 1 << mc_shift_for(tree->total)) - 1;

    tree->shift = mc_shift_for(tree->total);
    tree->rounding = bits & below ? below : 0;
    tree->careful = false;
    for (int corner = 0; corner < tiles->corners; corner++)
    {
        if (cells[corner] == MC_NONE)
            continue;
        for (uint32_t first = starts[cells[corner]], last = starts[cells[corner] + 1]; first < last;
             first += STRIDE)
        {
            uint32_t end = (uint32_t) MC_MIN(first + STRIDE, last);

            if (level->at[2] || level->spread[0])
                gather_points(tree, *level, first, end, corner);
            else
                gather_points(tree, (McLevel){.at = {level->at[0], level->at[1]}}, first, end,
                              corner);
        }
    }
}

static uint32_t *
reserve_list(McTileTree *tree, int depth, size_t count)
{
    McTier *tier = &tree->tiers[depth];

    if (count + MC_LANES > tier->list_capacity)
        MC_RESERVE(tree->shape->context, tier->list, tier->list_capacity, count + MC_LANES);
    return tier->list;
}

static McTier *
reserve_cliques(McTileTree *tree, int depth, size_t count)
{
    McContext *context = tree->shape->context;
    McTier *tier = &tree->tiers[depth];

    if (count + MC_LANES <= tier->clique_capacity)
        return tier;
    MC_RESERVE(context, tier->cliques, tier->clique_capacity, count + MC_LANES);
    tier->clique_bits =
        mc_resize(context, tier->clique_bits, tier->clique_capacity, sizeof *tier->clique_bits);
    return tier;
}

static void
gather_cliques(McTileTree *tree, McNode *root)
{
    const McCharges *charges = tree->weighing.charges;
    const double *anchor = tree->projection.anchor;

    tree->anchors.count = 0;
    mc_site_index_near(&charges->anchors, anchor, 1, &tree->anchors);

    uint32_t *list = reserve_cliques(tree, 0, tree->anchors.count)->cliques;

    root->cliques = list;
    for (size_t i = 0; i < tree->anchors.count; i++)
    {
        uint32_t number = (uint32_t) tree->anchors.sites[i].candidate;

        list[root->clique_count] = number;
        root->clique_count +=
            mc_clique_depth(&charges->strips, &charges->cliques[number], anchor) > -1;
    }
}

bool
mc_tree_open(McTileTree *tree, const McWeighing *weighing, size_t tile, McNode *root)
{
    const McShape *shape = tree->shape;
    McAddress address = mc_tile_address(&weighing->grid->tiles, &weighing->grid->cells, tile);

    *root = (McNode){0};
    root->candidate_count = mc_allowed_in_tile(&tree->oracle->allowed, address, &root->candidates);
    if (!root->candidates && mc_allowed_is_list(&tree->oracle->allowed))
        return false;
    tree->projection = mc_projection_of_tile(shape, address);
    if (!mc_zone_open(&tree->zone, tree->oracle->allowed.rules, &tree->projection,
                      tree->projection.half, weighing->others))
        return false;
    tree->weighing = *weighing;
    tree->metric = mc_shape_metric(shape, weighing->level);
    gather(tree, tile);
    if (tree->count == 0)
        return false;

    uint32_t *list = reserve_list(tree, 0, tree->count);

    for (size_t spot = tree->listed; spot < tree->count; spot++)
        list[spot] = (uint32_t) spot;
    tree->listed = MC_MAX(tree->listed, tree->count);
    root->square.half = tree->projection.half;
    root->cut = tree->zone.cut;
    root->hemmed = tree->zone.obstacles.count > 0;
    root->list = list;
    root->count = tree->count;
    if (weighing->charges)
        gather_cliques(tree, root);
    return true;
}

static void
lay_squares(const McTileTree *tree, McSquare square, McSplit *split, McLanes *lanes)
{
    static const double across[MC_LANES] = {-3, -1, 1, 3, -3, -1, 1, 3, -3, -1, 1, 3, -3, -1, 1, 3};
    static const double up[MC_LANES] = {-3, -3, -3, -3, -1, -1, -1, -1, 1, 1, 1, 1, 3, 3, 3, 3};
    const McFrame *frame = &tree->shape->frame;
    double half = square.half / 4;
    float reach =
        (float) (half * (frame->round ? DIAGONAL : 1) * mc_projection_stretch(tree->shape, square));

    for (int lane = 0; lane < MC_LANES; lane++)
    {
        split->u[lane] = square.u + across[lane] * half;
        split->v[lane] = square.v + up[lane] * half;
        lanes->reach[lane] = reach;
    }
    mc_projection_lanes(tree->shape, &tree->projection, split->u, split->v, lanes);
    split->lanes = (1U << MC_LANES) - 1;

    /* On the Earth a projection overhangs its tile's cube. Those centres are another tile's. */
    for (int lane = 0; frame->dimensions == 3 && lane < MC_LANES; lane++)
    {
        float out = MC_MAX(fabsf(lanes->at[0][lane]),
                           MC_MAX(fabsf(lanes->at[1][lane]), fabsf(lanes->at[2][lane])));

        split->lanes &= ~((unsigned) (out > 0.5F + reach + tree->projection.band) << lane);
    }
}

static void
lay_candidates(const McTileTree *tree, const McNode *node, McSplit *split, McLanes *lanes)
{
    split->lanes = 0;
    for (int lane = 0; lane < MC_LANES; lane++)
    {
        const McSite *sites;
        size_t count = mc_node_run(node, lane, &sites);
        double square = 0;

        split->lanes |= (unsigned) (count > 0) << lane;
        split->u[lane] = split->v[lane] = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            double low = count ? sites[0].at[axis] : tree->projection.anchor[axis], high = low;

            for (size_t i = 1; i < count; i++)
            {
                low = MC_MIN(low, sites[i].at[axis]);
                high = MC_MAX(high, sites[i].at[axis]);
            }
            lanes->at[axis][lane] =
                (float) (low - tree->projection.anchor[axis] + (high - low) / 2);
            square += (high - low) * (high - low) / 4;
        }
        lanes->reach[lane] = (float) sqrt(square);
    }
    mc_work(tree->shape->context, 60 + 3 * node->candidate_count);
}

/* Takes out the children in which the rules allow no centre. */
static void
apply_rules(const McTileTree *tree, const McNode *node, const McLanes *lanes, McSplit *split)
{
    const McRules *rules = tree->oracle->allowed.rules;
    double widening = node->candidates || tree->shape->frame.round ? 1 : DIAGONAL;

    for (int lane = 0; lane < MC_LANES; lane++)
    {
        McSide region = MC_WITHIN, spacing = MC_WITHIN;
        double at[3];

        for (int axis = 0; axis < 3; axis++)
            at[axis] = tree->projection.anchor[axis] + lanes->at[axis][lane];
        if (node->hemmed)
            spacing = mc_zone_judge(&tree->zone, rules, at,
                                    widening * lanes->reach[lane] + 2 * tree->projection.band);
        if (node->cut && spacing != MC_BEYOND)
            region = mc_region_rule_judge(
                &rules->regions, &tree->projection,
                (McSquare){split->u[lane], split->v[lane], node->square.half / 4});
        split->lanes &= ~((unsigned) (MC_MIN(region, spacing) == MC_BEYOND) << lane);
        split->clear &= ~((unsigned) (MC_MIN(region, spacing) != MC_WITHIN) << lane);
        split->cut |= (unsigned) (region == MC_BORDER) << lane;
        split->hemmed |= (unsigned) (spacing == MC_BORDER) << lane;
    }
}

/* What is taken off a child's touched weight is rounded down, and leaves at least 0. */
static void
apply_charges(McTileTree *tree, const McNode *node, const McLanes *lanes, McSplit *split)
{
    McLaneCharges *charges = &split->charges;
    McTally *tally = &split->tally;

    mc_charge_lanes(tree->weighing.charges, node->cliques, node->clique_count, &tree->projection,
                    lanes, !node->candidates, charges, tree->tiers[node->depth].clique_bits);
    for (int lane = 0; lane < MC_LANES; lane++)
    {
        tally->touched[lane] -=
            (int32_t) MC_MIN(charges->sure[lane] >> tree->shift, tally->touched[lane]);
        tally->middle[lane] -=
            (int32_t) MC_MIN(charges->middle[lane] >> tree->shift, tally->middle[lane] + 1);
    }
}

void
mc_tree_split(McTileTree *tree, const McNode *node, bool all_bits, McSplit *split)
{
    McContext *context = tree->shape->context;
    McTier *tier = &tree->tiers[node->depth];
    size_t room = node->count + MC_LANES;
    McTally *tally = &split->tally;
    McLanes lanes;

    if (node->candidates)
        lay_candidates(tree, node, split, &lanes);
    else
        lay_squares(tree, node->square, split, &lanes);
    split->cut = split->hemmed = 0;
    split->clear = (1U << MC_LANES) - 1;
    if (node->cut || node->hemmed)
        apply_rules(tree, node, &lanes, split);
    if (room * (all_bits ? 3 : 1) > tier->bit_capacity)
        MC_RESERVE(context, tier->bits, tier->bit_capacity, room * (all_bits ? 3 : 1));
    tally->undecided_bits = tier->bits;
    tally->touched_bits = all_bits ? tier->bits + room : NULL;
    tally->middle_bits = all_bits ? tier->bits + 2 * room : NULL;

    for (size_t done = 0; done == 0 || done < node->count; done += STRIDE)
    {
        size_t count = MC_MIN(STRIDE, node->count - done);
        McTally later, *part = done ? &later : tally;

        later.undecided_bits = tally->undecided_bits + done;
        later.touched_bits = all_bits ? tally->touched_bits + done : NULL;
        later.middle_bits = all_bits ? tally->middle_bits + done : NULL;
        tree->oracle->kernels->tally(&tree->metric, tree->spots, node->list + done, count, &lanes,
                                     tree->projection.band, part);
        for (int lane = 0; done && lane < MC_LANES; lane++)
        {
            tally->touched[lane] += later.touched[lane];
            tally->sure[lane] += later.sure[lane];
            tally->middle[lane] += later.middle[lane];
        }
        mc_work(context, 80 + count * (2 + tree->metric.edge_work));
    }
    if (node->clique_count > 0)
        apply_charges(tree, node, &lanes, split);
}

McNode
mc_tree_child(McTileTree *tree, const McNode *node, const McSplit *split, int lane)
{
    uint32_t *list = reserve_list(tree, node->depth + 1, node->count);
    const McTally *tally = &split->tally;
    McNode child = {.depth = node->depth + 1,
                    .square = {split->u[lane], split->v[lane], node->square.half / 4},
                    .list = list,
                    .count = tree->oracle->kernels->select(node->list, tally->undecided_bits,
                                                           node->count, lane, list),
                    .sure = node->sure,
                    .cut = split->cut >> lane & 1,
                    .hemmed = split->hemmed >> lane & 1};

    if (node->candidates)
        child.candidate_count = mc_node_run(node, lane, &child.candidates);
    mc_work(tree->shape->context, 10 + node->count / (tree->careful ? 1 : 8));
    if (!tree->careful)
        child.sure += (int64_t) tally->sure[lane] << tree->shift;
    for (size_t i = 0; tree->careful && i < node->count; i++)
        if ((tally->touched_bits[i] ^ tally->undecided_bits[i]) >> lane & 1)
            child.sure += mc_tree_weight(tree, node->list[i]);
    if (node->clique_count == 0)
        return child;
    child.sure -= split->charges.sure[lane];
    if (node->candidates || child.depth < CLIQUE_DEPTH)
    {
        uint32_t *cliques = reserve_cliques(tree, child.depth, node->clique_count)->cliques;

        child.cliques = cliques;
        child.clique_count = tree->oracle->kernels->select(
            node->cliques, tree->tiers[node->depth].clique_bits, node->clique_count, lane, cliques);
    }
    return child;
}

void
mc_tree_release(McTileTree *tree)
{
    McContext *context = tree->shape->context;

    mc_release(context, tree->spots);
    mc_release(context, tree->points);
    mc_release(context, tree->pixels);
    mc_release(context, tree->zone.obstacles.sites);
    mc_release(context, tree->anchors.sites);
    for (int depth = 0; depth <= MC_TREE_DEPTH; depth++)
    {
        mc_release(context, tree->tiers[depth].list);
        mc_release(context, tree->tiers[depth].bits);
        mc_release(context, tree->tiers[depth].cliques);
        mc_release(context, tree->tiers[depth].clique_bits);
    }
    *tree = (McTileTree){.oracle = tree->oracle, .shape = tree->shape};
}
