/*
 * tiling.c
 *    Square, brick and hexagonal tilings are one family, stretched here to fit the box.
 *
 * A tile is a rectangle within the shape. If the rows are staggered it also has a point above and
 * one below, which fit between those of the next rows.
 */
#include "solve/cover/tiling.h"

#include "solve/common/tuning.h"
#include "solve/primal/lattice.h"
#include "solve/primal/placement.h"

/* Tilings are tried with about so many widths, each at so many offsets within an uneven shape. */
#define TILE_WIDTHS 64
#define TILE_OFFSETS 8

typedef struct Tile
{
    double left, low, high; /* of its rectangle, from the shape's centre */
    double point;           /* its height */
} Tile;

/* Of the tiles of this width, the one whose rows are farthest apart. Returns false if none fits. */
static bool
fit_tile(const McField *field, bool transposed, double width, bool staggered, Tile *best)
{
    bool found = false;

    for (int step = 0; step <= 2 * TILE_OFFSETS; step++)
    {
        double offset = (step % 2 ? step + 1 : -step) * (1 - width) / (4 * TILE_OFFSETS), low[3],
               high[3];
        bool fits = true;

        for (int i = 0; i < 3; i++)
            fits &=
                mc_field_chord(field, transposed, offset + (i - 1) * width / 2, &low[i], &high[i]);

        Tile tile = {offset - width / 2, fmax(low[0], low[2]), fmin(high[0], high[2]), 0};

        tile.point = staggered ? fmax(fmin(high[1] - tile.high, tile.low - low[1]), 0) : 0;
        if (fits && tile.high >= tile.low &&
            (!found || tile.high - tile.low + tile.point > best->high - best->low + best->point))
        {
            *best = tile;
            found = true;
        }
    }
    return found;
}

typedef struct Tiling
{
    McLattice lattice;
    bool transposed;
    McExtent centers; /* of the tiles that the box takes */
    double count;
} Tiling;

/* `across` tiles span the box. With a half in it, every row has the same number; otherwise odd rows
 * have one more. */
static Tiling
fit_tiling(const McField *field, bool transposed, double across, bool staggered)
{
    McExtent box = mc_field_box(field, transposed);
    double width = fmax((box.high_x - box.low_x) / across, LATTICE_ROUNDING),
           height = box.high_y - box.low_y;
    Tile tile = {0};

    if (!fit_tile(field, transposed, width, staggered, &tile))
        return (Tiling){.count = INFINITY};

    double side = tile.high - tile.low, beyond = fmax(height - side * (1 + LATTICE_ROUNDING), 0);
    double steps = beyond > 0 ? ceil(beyond / (side + tile.point) - LATTICE_ROUNDING) : 0;
    /* What there is to spare is taken off the rectangles, evenly, which leaves a margin all round.
     */
    side = fmax((height - steps * tile.point) / (steps + 1), 0);

    double rise = steps > 0 ? (height - side) / steps : 1,
           bottom = box.low_y + side / 2 - (tile.low + tile.high) / 2;

    return (Tiling){{box.low_x - tile.left, bottom, width, staggered ? width / 2 : 0, rise},
                    transposed,
                    {box.low_x - tile.left - 0.75 * width, bottom - rise / 2,
                     box.high_x - tile.left - 0.25 * width, bottom + (steps + 0.5) * rise},
                    (steps + 1) * ceil(across) +
                        (staggered && across == floor(across) ? floor((steps + 1) / 2) : 0)};
}

/* Tiles beyond the box are left out at once, or trimming might keep them in place of those within
 * it. */
static void
offer(McRecord *record, const McField *field, Tiling tiling)
{
    const McProblem *problem = record->problem;
    McSites sites = mc_lattice_sites(field, tiling.lattice, tiling.transposed, tiling.centers);
    McPlacement placement =
        mc_placement_create(problem, &problem->grid->exact, sites.sites, sites.count);

    mc_placement_trim(&placement, SIZE_MAX);
    if (placement.list.count <= record->most)
        (void) mc_record_offer(record, placement.list.sites, placement.list.count);
    mc_placement_release(&placement);
    mc_release(problem->context, sites.sites);
}

void
mc_offer_tilings(McRecord *record)
{
    McField field;

    if (!mc_field_of(record->problem, &field) || !mc_uses(record->problem->context, MC_TILINGS))
        return;
    for (int transposed = 0; transposed < 2; transposed++)
    {
        double span =
            transposed ? field.box.high_y - field.box.low_y : field.box.high_x - field.box.low_x;
        int64_t least = mc_floor(2 * span), stride = 1 + least / TILE_WIDTHS;
        Tiling best = {.count = INFINITY};

        for (int64_t halves = MC_MAX(least, 1); halves <= 3 * least + 4;
             halves += halves < least + 8 ? 1 : stride)
            for (int staggered = (int) (halves % 2); staggered < 2; staggered++)
            {
                Tiling tiling = fit_tiling(&field, transposed, (double) halves / 2, staggered);

                best = tiling.count < best.count ? tiling : best;
                mc_work(record->problem->context, 2000);
            }
        if (best.count <= FIELD_EMPTINESS * (double) record->most)
            offer(record, &field, best);
    }
}
