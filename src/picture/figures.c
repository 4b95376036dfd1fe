/*
 * figures.c
 *    Draws the shapes and their numbers.
 */
#include "picture/parts.h"

#include <string.h>

/* In pixels. A smaller figure is drawn as a ring of this radius, so that it can be found. */
#define SMALLEST_RADIUS 1.5

/* Beyond this many figures, lines get thinner and numbers stop, or they would hide the data. */
#define CROWD 150

/* Only so many numbers may stand beside their figures; more would be hard to tell apart. */
#define NUMBERS_BESIDE 25

/* The room that a number takes, in pixels. */
#define DIGIT_WIDTH 7.5
#define DIGIT_HEIGHT 11.0

static bool
is_shown(const McMap *map, McReach reach)
{
    return mc_map_shows(map, mc_map_pixel(map, reach.center), reach.radius / map->unit);
}

size_t
mc_count_figures_off_map(McContext *context, const McScene *scene, const McMap *map)
{
    size_t count = 0;

    for (size_t i = 0; i < scene->figure_count; i++)
    {
        count += !is_shown(map, mc_figure_reach(context, &scene->figures[i], scene->on_earth));
        mc_work(context, 100);
    }
    return count;
}

static void
draw_figure(McPage *page, const McMap *map, const McFigure *figure, McReach reach)
{
    McVertex center = mc_map_pixel(map, reach.center);
    double radius = fmin(reach.radius / map->unit, 1e6);
    const char *label = figure->existing ? "existing " : "";

    if (radius < SMALLEST_RADIUS || (map->projection == MC_MAP_PLANE && figure->vertex_count == 0))
    {
        mc_page_write(page,
                      "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"><title>%s%zu</title></circle>\n",
                      center.x, center.y, fmax(radius, SMALLEST_RADIUS), label, figure->number);
        return;
    }
    mc_page_write(page, "<path d=\"");
    mc_write_outline(page, map, figure, reach);
    mc_page_write(page, "\"><title>%s%zu</title></path>\n", label, figure->number);
}

static void
draw_group(McPage *page, const McScene *scene, const McMap *map, bool existing)
{
    const char *ink = existing ? MC_EXISTING_INK : MC_SHAPE_INK;

    mc_page_write(page,
                  "<g fill=\"%s\" fill-opacity=\".07\" stroke=\"%s\" stroke-width=\"%s\" "
                  "stroke-linejoin=\"round\"%s>\n",
                  ink, ink, scene->figure_count > CROWD ? ".6" : "1.3",
                  existing ? " stroke-dasharray=\"4 2\" class=\"existing\"" : "");
    for (size_t i = 0; i < scene->figure_count; i++)
    {
        McReach reach = mc_figure_reach(page->context, &scene->figures[i], scene->on_earth);

        if (scene->figures[i].existing == existing && is_shown(map, reach))
            draw_figure(page, map, &scene->figures[i], reach);
        mc_work(page->context, 100);
    }
    mc_page_write(page, "</g>\n");
}

void
mc_draw_figures(McPage *page, const McScene *scene, const McMap *map)
{
    if (scene->existing_count > 0)
        draw_group(page, scene, map, true);
    draw_group(page, scene, map, false);
}

static bool
has_room(const McMap *map, const McExtent *taken, size_t count, McExtent box)
{
    for (size_t i = 0; i < count; i++)
        if (box.low_x < taken[i].high_x && box.high_x > taken[i].low_x &&
            box.low_y < taken[i].high_y && box.high_y > taken[i].low_y)
            return false;
    return mc_map_shows(map, (McVertex){box.low_x, box.low_y}, DIGIT_HEIGHT / 2) &&
           mc_map_shows(map, (McVertex){box.high_x, box.high_y}, DIGIT_HEIGHT / 2);
}

void
mc_draw_figure_numbers(McPage *page, const McScene *scene, const McMap *map)
{
    /* Inside the figure if the number fits there, or else above, right, left or below. */
    static const McVertex sides[] = {{0, 0}, {0, -1}, {1, 0}, {-1, 0}, {0, 1}};
    size_t wanted = MC_MIN(scene->figure_count - scene->existing_count, CROWD), count = 0;
    McExtent taken[CROWD];

    mc_page_write(page, "<g font-size=\"11\" font-weight=\"bold\" fill=\"#8c2a05\" "
                        "text-anchor=\"middle\">\n");
    for (size_t i = 0; i < wanted; i++)
    {
        McReach reach = mc_figure_reach(page->context, &scene->figures[i], scene->on_earth);
        McVertex center = mc_map_pixel(map, reach.center);
        McPhrase number = mc_phrase("%zu", scene->figures[i].number);
        int digits = (int) strlen(number.text);
        double radius = fmax(reach.radius / map->unit, SMALLEST_RADIUS);
        double half_width = DIGIT_WIDTH * digits / 2 + 1, half_height = DIGIT_HEIGHT / 2;
        bool fits = radius >= fmax(half_width, half_height) + 1;
        size_t tries = i < NUMBERS_BESIDE ? sizeof sides / sizeof sides[0] : 1;

        for (size_t side = fits ? 0 : 1; side < tries; side++)
        {
            double x = center.x + sides[side].x * (radius + half_width + 1);
            double y = center.y + sides[side].y * (radius + half_height + 1);
            McExtent box = {x - half_width, y - half_height, x + half_width, y + half_height};

            if (is_shown(map, reach) && has_room(map, taken, count, box))
            {
                taken[count++] = box;
                mc_page_label(page, (McVertex){x, y + half_height - 1.5}, number.text);
                break;
            }
        }
    }
    mc_page_write(page, "</g>\n");
}
