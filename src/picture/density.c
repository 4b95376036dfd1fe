/*
 * density.c
 *    The points' weight, gathered into cells of a few pixels and drawn.
 *
 * Nothing is drawn for a single point, only for a cell, which is what bounds the picture's size.
 */
#include "picture/parts.h"

#include <string.h>

#include "base/sum.h"

/* Fine enough to show a street pattern, and a full map is still only some 200 kB. */
#define CELL_PIXELS 4

/* In pixels. It bounds the cells that one point can touch. */
#define WIDEST_SPREAD 64

/* With more than this share of the cells occupied, dots would merge into blots. */
#define DOTTED_SHARE 0.12

/* Dots together ink about this share of the map, within these radii in pixels. */
#define INKED_SHARE 0.03
#define SMALLEST_DOT 1.0
#define LARGEST_DOT 10.0

/* Enough cells to place the thresholds between shades, and few enough to sort without polling. */
#define RANKED_CELLS 4096

static const char *const dot_inks[] = {"#74828f", "#14609f"}; /* uncovered, covered */
static const char *const shade_inks[][MC_SHADES] = {
    {"#e4e2df", "#d0cdc9", "#b8b4af", "#9c9791", "#7c7771", "#57534e"},
    {"#c3def7", "#9cc8f0", "#72afe6", "#4894d8", "#2676c2", "#12559c"}};

/* The share of the occupied cells that is lighter than each shade. Dark ones stay rare. */
static const double shade_ranks[MC_SHADES] = {0, 0.3, 0.55, 0.75, 0.9, 0.97};

typedef struct Part
{
    McSum sum;
    double weight;
    McExtent pixels; /* of its points */
} Part;

typedef struct McDensityCell
{
    Part parts[2]; /* uncovered, covered */
} Cell;

static double
cell_weight(const Cell *cell)
{
    return cell->parts[0].weight + cell->parts[1].weight;
}

static void
add_point(Part *part, McVertex pixel, double weight)
{
    if (part->weight == 0)
        part->pixels = MC_NO_EXTENT;
    mc_extent_include(&part->pixels, pixel);
    part->weight = weight; /* marks the part as occupied until its sum is final */
    mc_sum_add(&part->sum, weight);
}

/* The part of [low, high] that lies in a cell's row or column. */
static double
share_in(double low, double high, size_t index)
{
    double start = (double) index * CELL_PIXELS;

    return low == high ? 1 : (fmin(high, start + CELL_PIXELS) - fmax(low, start)) / (high - low);
}

/*
 * Spreads a point of merged rows over the cells that its extent meets. Whole, the points of a
 * regular grid would fall unevenly into cells, and show stripes. Returns false, having done
 * nothing, if the extent is large or leaves the map.
 */
static bool
spread(McDensity *density, const McMap *map, McExtent extent, bool covered, double weight)
{
    McVertex corners[4];
    McExtent box = MC_NO_EXTENT;

    mc_extent_corners(extent, corners);
    for (int i = 0; i < 4; i++)
    {
        McVertex pixel = mc_map_pixel(map, corners[i]);

        if (!mc_map_shows(map, pixel, 0))
            return false;
        mc_extent_include(&box, pixel);
    }
    if (fmax(box.high_x - box.low_x, box.high_y - box.low_y) > WIDEST_SPREAD)
        return false;
    for (size_t row = (size_t) (box.low_y / CELL_PIXELS);
         row <= (size_t) (box.high_y / CELL_PIXELS); row++)
        for (size_t column = (size_t) (box.low_x / CELL_PIXELS);
             column <= (size_t) (box.high_x / CELL_PIXELS); column++)
        {
            double part = weight * share_in(box.low_x, box.high_x, column) *
                          share_in(box.low_y, box.high_y, row);
            McVertex pixel = {fmax(box.low_x, (double) column * CELL_PIXELS),
                              fmax(box.low_y, (double) row * CELL_PIXELS)};

            if (part > 0)
                add_point(&density->cells[row * density->columns + column].parts[covered], pixel,
                          part);
        }
    return true;
}

/* Thresholds are round numbers near fixed ranks. Those that coincide are dropped. */
static void
choose_shades(McContext *context, McDensity *density, size_t occupied)
{
    double *weights = MC_NEW(context, double, RANKED_CELLS);
    size_t stride = occupied / RANKED_CELLS + 1, seen = 0, count = 0;

    for (size_t i = 0; i < density->columns * density->rows; i++)
        if (cell_weight(&density->cells[i]) > 0 && seen++ % stride == 0)
            weights[count++] = cell_weight(&density->cells[i]);
    mc_sort_few(weights, count);

    density->shade_count = 1;
    for (int shade = 1; shade < MC_SHADES; shade++)
    {
        double weight = weights[(size_t) (shade_ranks[shade] * (double) count)];
        double digit = pow(10, floor(log10(weight)));
        double threshold = round(weight / digit) * digit;

        if (threshold > fmax(weights[0], density->thresholds[density->shade_count - 1]))
            density->thresholds[density->shade_count++] = threshold;
    }
    mc_release(context, weights);
}

static void
choose_style(McContext *context, McDensity *density, const McMap *map)
{
    size_t count = density->columns * density->rows, occupied = 0;
    double total = 0;

    for (size_t i = 0; i < count; i++)
    {
        for (int covered = 0; covered < 2; covered++)
        {
            Part *part = &density->cells[i].parts[covered];

            part->weight = part->weight > 0 ? mc_sum_value(&part->sum) : 0;
            density->heaviest = fmax(density->heaviest, part->weight);
            total += part->weight;
        }
        occupied += cell_weight(&density->cells[i]) > 0;
        mc_work_at(context, i, 40);
    }

    /* A flat map has few cells, but that does not make its points many. */
    double square = (double) density->columns * (double) density->columns;

    density->dotted = (double) occupied <= DOTTED_SHARE * fmin((double) count, square / 2);
    if (!density->dotted)
        choose_shades(context, density, occupied);
    else if (occupied > 0)
    {
        double area = INKED_SHARE * map->width * map->height * (density->heaviest / total);

        density->largest_radius = fmin(LARGEST_DOT, sqrt(area / GLOBE_PI));
    }
}

McDensity
mc_gather_density(McContext *context, const McScene *scene, const McMap *map)
{
    McScene old = *scene;

    old.figure_count = scene->existing_count;
    old.figures = old.figure_count ? scene->figures + scene->figure_count - old.figure_count : NULL;

    McOverlay *overlay = mc_overlay_build(context, scene),
              *existing = mc_overlay_build(context, &old);
    McDensity density = {.columns = (size_t) (map->width / CELL_PIXELS) + 1,
                         .rows = (size_t) (map->height / CELL_PIXELS) + 1};
    McSum sums[3]; /* uncovered, covered, covered by the existing */

    memset(sums, 0, sizeof sums);
    density.cells = MC_NEW_ZERO(context, Cell, density.columns * density.rows);
    for (size_t i = 0; i < scene->points.count; i++)
    {
        McPoint point = scene->points.points[i];

        mc_work_at(context, i, 150);
        if (point.weight == 0)
            continue;

        McVertex place = {point.x, point.y}, pixel = mc_map_pixel(map, place);
        bool covered = scene->served_by ? scene->served_by[i] != MC_UNSERVED
                                        : mc_overlay_covers(overlay, place);

        mc_sum_add(&sums[covered], point.weight);
        if (covered && scene->existing_count > 0 &&
            (scene->served_by ? scene->figures[scene->served_by[i]].existing
                              : mc_overlay_covers(existing, place)))
            mc_sum_add(&sums[2], point.weight);
        if (scene->points.extents &&
            spread(&density, map, scene->points.extents[i], covered, point.weight))
            mc_work(context, 600);
        else if (mc_map_shows(map, pixel, 0))
        {
            size_t column = (size_t) (pixel.x / CELL_PIXELS),
                   row = (size_t) (pixel.y / CELL_PIXELS);

            add_point(&density.cells[row * density.columns + column].parts[covered], pixel,
                      point.weight);
        }
        else
            density.points_off_map++;
    }
    mc_overlay_release(overlay);
    mc_overlay_release(existing);
    density.by_existing = mc_sum_value(&sums[2]);
    density.uncovered = mc_sum_value(&sums[0]);
    density.covered = mc_sum_value(&sums[1]);
    density.two_ramps = scene->figure_count > 0;
    choose_style(context, &density, map);
    return density;
}

static double
dot_radius(const McDensity *density, double weight)
{
    return fmax(SMALLEST_DOT, density->largest_radius * sqrt(weight / density->heaviest));
}

static void
write_dot(McPage *page, McVertex pixel, double radius)
{
    mc_page_write(page, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"/>", pixel.x, pixel.y, radius);
}

static void
open_dots(McPage *page, int covered)
{
    mc_page_write(page, "<g fill=\"%s\" fill-opacity=\".7\">", dot_inks[covered]);
}

static void
draw_dots(McPage *page, const McDensity *density)
{
    for (int covered = 0; covered < 2; covered++)
    {
        open_dots(page, covered);
        for (size_t i = 0; i < density->columns * density->rows; i++)
        {
            const Part *part = &density->cells[i].parts[covered];
            const McExtent *box = &part->pixels;

            if (part->weight > 0)
                write_dot(
                    page,
                    (McVertex){(box->low_x + box->high_x) / 2, (box->low_y + box->high_y) / 2},
                    dot_radius(density, part->weight));
        }
        mc_page_write(page, "</g>\n");
    }
}

/* Returns -1 for an empty cell. The shades of covered weight follow those of the rest. */
static int
cell_shade(const McDensity *density, size_t row, size_t column)
{
    const Cell *cell = &density->cells[row * density->columns + column];
    double weight = cell_weight(cell);
    bool covered = !density->two_ramps || cell->parts[1].weight >= cell->parts[0].weight;
    int shade = density->shade_count - 1;

    while (shade > 0 && weight < density->thresholds[shade])
        shade--;
    return weight > 0 ? shade + covered * density->shade_count : -1;
}

static int
first_shade(const McDensity *density)
{
    return density->two_ramps ? 0 : density->shade_count;
}

/* When there are few shades they spread over the whole ramp. */
static const char *
shade_ink(const McDensity *density, int shade)
{
    int count = density->shade_count;

    return shade_inks[shade / count]
                     [count == 1 ? MC_SHADES / 3 : shade % count * (MC_SHADES - 1) / (count - 1)];
}

/* A run of cells is a stroke one cell thick, which takes fewer bytes than a rectangle. */
static void
draw_runs(McPage *page, const McDensity *density, size_t row, int shade)
{
    size_t pen = 0; /* the column where the last run ended */

    for (size_t column = 0; column < density->columns; column++)
    {
        size_t start = column;

        while (column < density->columns && cell_shade(density, row, column) == shade)
            column++;
        if (column == start)
            continue;
        if (pen == 0)
            mc_page_write(page, "M%zu %zu.5h%zu", start, row, column - start);
        else
            mc_page_write(page, "m%zu 0h%zu", start - pen, column - start);
        pen = column;
    }
    mc_work(page->context, 10 * density->columns);
}

void
mc_draw_density(McPage *page, const McDensity *density)
{
    if (density->dotted)
    {
        draw_dots(page, density);
        return;
    }
    mc_page_write(page,
                  "<g transform=\"scale(%d)\" fill=\"none\" shape-rendering=\"crispEdges\">\n",
                  CELL_PIXELS);
    for (int shade = first_shade(density); shade < 2 * density->shade_count; shade++)
    {
        mc_page_write(page, "<path stroke=\"%s\" d=\"", shade_ink(density, shade));
        for (size_t row = 0; row < density->rows; row++)
            draw_runs(page, density, row, shade);
        mc_page_write(page, "\"/>\n");
    }
    mc_page_write(page, "</g>\n");
}

/* Draws a dot and its caption, and returns where the entry to its left must end. */
static double
draw_dot_entry(McPage *page, McVertex right, int covered, double radius, const char *caption)
{
    const double character_width = 6.2, gap = 5, spacing = 14;
    double left = right.x - character_width * (double) strlen(caption);

    mc_page_write(page, "<text x=\"%.1f\" y=\"%.1f\">%s</text>", left, right.y, caption);
    open_dots(page, covered);
    write_dot(page, (McVertex){left - gap - radius, right.y - 4}, radius);
    mc_page_write(page, "</g>\n");
    return left - gap - 2 * radius - spacing;
}

static void
draw_dot_key(McPage *page, const McDensity *density, McVertex right)
{
    const double swatch_radius = 4;
    double weight = mc_round_number(density->heaviest);

    right.x = draw_dot_entry(page, right, 0, swatch_radius, "not covered");
    right.x = draw_dot_entry(page, right, 1, swatch_radius, "covered");
    if (weight > 0)
        draw_dot_entry(page, right, 0, dot_radius(density, weight),
                       mc_phrase("weight %s", mc_phrase_brief(weight).text).text);
}

/* The ramp of covered weight lies above the other, and the thresholds below both. */
static void
draw_shade_key(McPage *page, const McDensity *density, McVertex right)
{
    const double swatch_width = 36, row_height = 11, caption_width = 72;
    int count = density->shade_count;
    double left = right.x - swatch_width * count, bottom = right.y + 3;

    mc_page_write(page, "<g text-anchor=\"end\"><text x=\"%.1f\" y=\"%.1f\">weight per cell</text>",
                  left - 8 - caption_width * density->two_ramps, right.y);
    if (density->two_ramps)
        mc_page_write(page,
                      "<text x=\"%.1f\" y=\"%.1f\">covered</text>"
                      "<text x=\"%.1f\" y=\"%.1f\">not covered</text>",
                      left - 6, bottom - row_height, left - 6, bottom);
    mc_page_write(page, "</g>\n");
    for (int shade = first_shade(density); shade < 2 * count; shade++)
    {
        double x = left + swatch_width * (shade % count);
        double top = bottom - 8 - row_height * (density->two_ramps && shade >= count);

        mc_page_write(page, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.0f\" height=\"9\" fill=\"%s\"/>",
                      x, top, swatch_width, shade_ink(density, shade));
        if (shade > count)
            mc_page_write(page,
                          "<text x=\"%.1f\" y=\"%.1f\" font-size=\"10\" "
                          "text-anchor=\"middle\">%s</text>\n",
                          x, bottom + 12, mc_phrase_brief(density->thresholds[shade - count]).text);
    }
}

void
mc_draw_density_key(McPage *page, const McDensity *density, McVertex right)
{
    if (!density->dotted)
        draw_shade_key(page, density, right);
    else if (density->heaviest > 0)
        draw_dot_key(page, density, right);
}
