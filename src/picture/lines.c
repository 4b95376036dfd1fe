/*
 * lines.c
 *    Draws a line from each demand to the site that serves it.
 *
 * Where there are many, each square of the map gets only its heaviest, which bounds the picture's
 * size and leaves the weight beneath to be seen.
 */
#include "picture/parts.h"

#define MOST_LINES 3000

/* In pixels. */
#define SQUARE 14

static void
write_line(McPage *page, McVertex from, McVertex to)
{
    mc_page_vertex(page, from, true);
    mc_page_vertex(page, to, false);
}

/* On a map of the world a line may leave by one edge and come in by the other. */
static void
draw_line(McPage *page, const McScene *scene, const McMap *map, size_t i)
{
    McVertex from = {scene->points.points[i].x, scene->points.points[i].y};
    McVertex to = scene->figures[scene->served_by[i]].site;
    double start = remainder(from.x - map->origin.x, 360);
    double end = remainder(to.x - map->origin.x, 360);

    if (map->projection == MC_MAP_WORLD && fabs(end - start) > 180)
    {
        double turn = copysign(360, start - end);

        write_line(page, mc_map_pixel(map, from), mc_map_world_pixel(map, end + turn, to.y));
        write_line(page, mc_map_world_pixel(map, start - turn, from.y), mc_map_pixel(map, to));
    }
    else
        write_line(page, mc_map_pixel(map, from), mc_map_pixel(map, to));
}

static bool
has_line(const McScene *scene, size_t i)
{
    return scene->served_by[i] != MC_UNSERVED && scene->points.points[i].weight > 0;
}

static void
draw_heaviest(McPage *page, const McScene *scene, const McMap *map)
{
    const McPoint *points = scene->points.points;
    size_t columns = (size_t) (map->width / SQUARE) + 1;
    size_t count = columns * ((size_t) (map->height / SQUARE) + 1);
    const McPoint **heaviest = MC_NEW_ZERO(page->context, const McPoint *, count);

    for (size_t i = 0; i < scene->points.count; i++)
    {
        McVertex pixel = mc_map_pixel(map, (McVertex){points[i].x, points[i].y});

        mc_work_at(page->context, i, 60);
        if (!has_line(scene, i) || !mc_map_shows(map, pixel, 0))
            continue;

        size_t square = (size_t) (pixel.y / SQUARE) * columns + (size_t) (pixel.x / SQUARE);

        if (!heaviest[square] || points[i].weight > heaviest[square]->weight)
            heaviest[square] = &points[i];
    }
    for (size_t square = 0; square < count; square++)
        if (heaviest[square])
            draw_line(page, scene, map, (size_t) (heaviest[square] - points));
    mc_release(page->context, (void *) heaviest);
}

size_t
mc_count_lines(McContext *context, const McScene *scene, bool *thinned)
{
    size_t count = 0;

    for (size_t i = 0; scene->served_by && i < scene->points.count; i++)
    {
        count += has_line(scene, i);
        mc_work_at(context, i, 2);
    }
    *thinned = count > MOST_LINES;
    return count;
}

void
mc_draw_lines(McPage *page, const McScene *scene, const McMap *map)
{
    bool thinned;

    if (mc_count_lines(page->context, scene, &thinned) == 0)
        return;
    mc_page_write(page, "<path class=\"lines\" fill=\"none\" stroke=\"#0d3a63\" "
                        "stroke-opacity=\".4\" stroke-width=\".6\" d=\"");
    if (thinned)
        draw_heaviest(page, scene, map);
    for (size_t i = 0; !thinned && i < scene->points.count; i++)
    {
        if (has_line(scene, i))
            draw_line(page, scene, map, i);
        mc_work_at(page->context, i, 2);
    }
    mc_page_write(page, "\"/>\n");
}
