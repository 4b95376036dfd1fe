/*
 * single.c
 *    Choosing the level and the tolerance at which to seek the best single shape.
 *
 * Dense cells are first tried as fat points, and only if that proves too little as they are.
 */
#include "solve/exact/single.h"

#include "proof/bounds/single.h"

/* Fat points pay only where a cell has more points than this. */
#define DENSE_CELL 100000

/* The part of the gap that the search may use, on fat points and on exact ones. */
#define SINGLE_FAT_PART 0.3
#define SINGLE_EXACT_PART 0.8

/* The last of these leaves all but a thirteenth of the gap to rounding. */
#define SINGLE_TRIES 3

static bool
is_dense(const McGrid *grid)
{
    for (size_t cell = 0; cell < grid->active; cell++)
        if (grid->exact.starts[cell + 1] - grid->exact.starts[cell] > DENSE_CELL)
            return true;
    return false;
}

McStatus
mc_single_step(const McAim *aim, int *tries, bool by_paper)
{
    McContext *context = aim->problem->context;
    const McGrid *grid = aim->problem->grid;
    double gap = mc_aim_gap(aim) / (1 + 3 * *tries * *tries);
    bool fat = !by_paper && mc_wants(context, MC_FAT_SINGLE, is_dense(grid)) &&
               mc_uses(context, MC_FAT_SINGLE);
    const McLevel *level = fat ? mc_levels_fat(aim->levels, gap / 2) : &grid->exact;

    mc_single_search(aim->record, level,
                     gap * (level->spread[0] ? SINGLE_FAT_PART : SINGLE_EXACT_PART), by_paper);
    return ++*tries >= SINGLE_TRIES && level == &grid->exact && !mc_out_of_work(context)
               ? MC_EXHAUSTED
               : MC_OPEN;
}
