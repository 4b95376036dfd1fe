/*
 * merged.c
 *    Points merged by cell: what is covered, and the bound, must hold for the original rows.
 */
#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "instance.h"

typedef struct Cells
{
    McPoint points[OPTIMUM_MOST_POINTS];
    McExtent extents[OPTIMUM_MOST_POINTS];
} Cells;

static Coverable coverable;

static McView
merge(McView rows, double size, Cells *cells)
{
    size_t count = 0;

    for (size_t i = 0; i < rows.count; i++)
    {
        McPoint row = rows.points[i];
        size_t cell = 0;

        while (cell < count && (floor(cells->extents[cell].low_x / size) != floor(row.x / size) ||
                                floor(cells->extents[cell].low_y / size) != floor(row.y / size)))
            cell++;

        McExtent *extent = &cells->extents[cell];
        double weight = row.weight;

        if (cell == count)
        {
            *extent = (McExtent){row.x, row.y, row.x, row.y};
            count++;
        }
        else if (weight + cells->points[cell].weight > 0)
            weight = nextafter(weight + cells->points[cell].weight, INFINITY);
        *extent = (McExtent){fmin(extent->low_x, row.x), fmin(extent->low_y, row.y),
                             fmax(extent->high_x, row.x), fmax(extent->high_y, row.y)};
        cells->points[cell] = (McPoint){(extent->low_x + extent->high_x) / 2,
                                        (extent->low_y + extent->high_y) / 2, weight};
    }
    return (McView){count, cells->points, cells->extents, rows.total_weight, NULL};
}

static McProof
judge_merged(const Instance *instance, double cell_size)
{
    McRequest request = instance->request;
    McView rows = request.points;
    Cells cells;

    coverable_find(&coverable, &request, OPTIMUM_TIE);
    request.points = merge(rows, cell_size, &cells);

    McAnswer answer = ask_place(&request, instance->m);

    audit_shapes(&request, rows, &answer);
    audit_proof(&request, rows, answer.proof, optimum(&coverable, instance->m));
    free(answer.shapes);
    return answer.proof;
}

/* From a small part of a shape to several shapes wide. */
static double
draw_cell_size(Instance *instance)
{
    static const double sizes[] = {0.05, 0.125, 0.3, 0.5, 1, 4};

    return RANDOM_ELEMENT(&instance->random, sizes);
}

static void
planar_cells(Instance *instance)
{
    instance->request.method = (McMethod) random_integer(&instance->random, 0, MC_METHOD_GREEDY);
    draw_sites(instance);
    draw_offset(instance);
    judge_merged(instance, draw_cell_size(instance));
}

static void
cells_by_any_path(Instance *instance)
{
    draw_forced(instance);
    instance->request.effort = 0.002;
    planar_cells(instance);
}

static void
cells_of_degrees(Instance *instance)
{
    draw_sites(instance);
    draw_earth(instance, random_integer(&instance->random, 0, 1));

    /* The engine refuses cells that are thousands of kilometres wide. */
    judge_merged(instance,
                 fmin(draw_cell_size(instance) * instance->request.shape.radius / 1e5, 8));
}

static void
cells_that_merge_only_duplicates_lose_nothing(Instance *instance)
{
    draw_sites(instance);
    CHECK(judge_merged(instance, 1.0 / 2048).verdict == MC_PROVEN);
}

int
main(void)
{
    RUN_PROPERTY(planar_cells, 200);
    RUN_PROPERTY(cells_by_any_path, 100);
    RUN_PROPERTY(cells_of_degrees, 50);
    RUN_PROPERTY(cells_that_merge_only_duplicates_lose_nothing, 50);
    return check_finish();
}
