/*
 * cells.c
 *    Merging a small instance's points by cell.
 */
#include "cells.h"

#include <math.h>

McView
merge_into_cells(McView rows, double size, Cells *cells)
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
    return (McView){count, cells->points, cells->extents, .total_weight = rows.total_weight};
}
