/*
 * figures.c
 *    Draws the shapes, and the sites' marks.
 */
#include "picture/parts.h"

#include <string.h>

/* In pixels. A smaller figure is drawn as a ring of this radius, so that it can be found. */
#define SMALLEST_RADIUS 1.5

/* Beyond this many figures, outlines get thinner, or they would hide the data. */
#define MANY_FIGURES 150

static bool
is_shown(const McMap *map, McReach reach)
{
    return mc_map_shows(map, mc_map_pixel(map, reach.center), reach.radius / map->unit);
}

bool
mc_map_shows_figure(McContext *context, const McScene *scene, const McMap *map,
                    const McFigure *figure)
{
    mc_work(context, 100);
    return is_shown(map, mc_figure_reach(context, figure, scene->on_earth));
}

size_t
mc_count_figures_off_map(McContext *context, const McScene *scene, const McMap *map)
{
    size_t count = 0;

    for (size_t i = 0; i < scene->figure_count; i++)
        count += !mc_map_shows_figure(context, scene, map, &scene->figures[i]);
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
                  ink, ink, scene->figure_count > MANY_FIGURES ? ".6" : "1.3",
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

/* New sites are discs and existing ones squares, so that they differ in more than colour. */
void
mc_draw_marks(McPage *page, const McScene *scene, const McMap *map)
{
    double radius = scene->figure_count > MANY_FIGURES ? MC_MARK_RADIUS / 2 : MC_MARK_RADIUS - 0.5;

    mc_page_write(page, "<g class=\"sites\" fill=\"" MC_SHAPE_INK "\" stroke=\"#fff\">\n");
    for (size_t i = 0; i < scene->figure_count; i++)
    {
        const McFigure *figure = &scene->figures[i];
        McVertex at = mc_map_pixel(map, figure->site);

        mc_work(page->context, 60);
        if (!mc_map_shows(map, at, 0))
            continue;
        if (figure->existing)
            mc_page_write(page,
                          "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\">",
                          at.x - radius, at.y - radius, 2 * radius, 2 * radius, MC_EXISTING_INK);
        else
            mc_page_write(page, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\">", at.x, at.y, radius);
        mc_page_write(page, "<title>");
        if (figure->name)
            mc_write_text(page, figure->name, figure->name + strlen(figure->name));
        else
            mc_page_write(page, "%zu", figure->number);
        mc_page_write(page, "</title></%s>\n", figure->existing ? "rect" : "circle");
    }
    mc_page_write(page, "</g>\n");
}
