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

/* With more than this share of the cells occupied, dots would merge into blots. */
#define DOTTED_SHARE 0.12

/* Dots together ink about this share of the map, within these radii in pixels. */
#define INKED_SHARE 0.03
#define SMALLEST_DOT 1.0
#define LARGEST_DOT 10.0

/* Enough cells to place the thresholds between shades, and few enough to sort without polling. */
#define RANKED_CELLS 4096

static const char *const dot_inks[] = {"#74828f", "#14609f"}; /* uncovered, covered */
static const char *const shade_inks[MC_SHADES] = {"#dae7f3", "#b9d3ea", "#93bbde",
                                                  "#6ba0cf", "#4482bc", "#1f5c9b"};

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
        bool covered = mc_overlay_covers(overlay, place);

        mc_sum_add(&sums[covered], point.weight);
        if (covered && scene->existing_count > 0 && mc_overlay_covers(existing, place))
            mc_sum_add(&sums[2], point.weight);
        if (mc_map_shows(map, pixel, 0))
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

/* Returns -1 for an empty cell. */
static int
cell_shade(const McDensity *density, size_t row, size_t column)
{
    double weight = cell_weight(&density->cells[row * density->columns + column]);
    int shade = density->shade_count - 1;

    while (shade > 0 && weight < density->thresholds[shade])
        shade--;
    return weight > 0 ? shade : -1;
}

/* When there are few shades they spread over the whole ramp. */
static const char *
shade_ink(const McDensity *density, int shade)
{
    if (density->shade_count == 1)
        return shade_inks[MC_SHADES / 2];
    return shade_inks[shade * (MC_SHADES - 1) / (density->shade_count - 1)];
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
    for (int shade = 0; shade < density->shade_count; shade++)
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

static void
draw_shade_key(McPage *page, const McDensity *density, McVertex right)
{
    const double swatch_width = 36;
    double left = right.x - swatch_width * density->shade_count;

    mc_page_write(page, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"end\">weight per cell</text>\n",
                  left - 8, right.y);
    for (int shade = 0; shade < density->shade_count; shade++)
    {
        double x = left + swatch_width * shade;

        mc_page_write(page, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.0f\" height=\"8\" fill=\"%s\"/>",
                      x, right.y - 8, swatch_width, shade_ink(density, shade));
        if (shade > 0)
            mc_page_write(page,
                          "<text x=\"%.1f\" y=\"%.1f\" font-size=\"10\" "
                          "text-anchor=\"middle\">%s</text>\n",
                          x, right.y + 12, mc_phrase_brief(density->thresholds[shade]).text);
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
