/*
 * figures.c
 *    Draws the shapes and their numbers.
 *
 * On the Earth an outline is traced with as many vertices as its size on the map needs. On a world
 * map its longitudes are unwrapped, and it is drawn again a turn away wherever it crosses the edge.
 */
#include "picture/figures.h"

#include <stdio.h>

#include "picture/overlay.h"

/* In pixels. A smaller figure is drawn as a ring of this radius, so that it can be found. */
#define SMALLEST_RADIUS 1.5

/* In pixels: the longest straight piece of a curved outline. */
#define STEP 4

/* The limits on the vertices of a circle, and on the pieces of a polygon's edge. */
#define FEWEST_STEPS 16
#define MOST_STEPS 360

/* In degrees. Nearer a pole, a short step on the ground is a long one on a world map. */
#define POLAR_LATITUDE 75

/* Beyond this many figures, lines get thinner and numbers stop, or they would hide the data. */
#define CROWD 150

/* Only so many numbers may stand beside their figures; more would be hard to tell apart. */
#define NUMBERS_BESIDE 25

/* The room that a number takes, in pixels. */
#define DIGIT_WIDTH 7.5
#define DIGIT_HEIGHT 11.0

/* An outline on the Earth. */
typedef struct Trace
{
    McVertex *places;
    size_t count, capacity;
} Trace;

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
extend(McContext *context, Trace *trace, McVertex place)
{
    MC_RESERVE(context, trace->places, trace->capacity, trace->count + 1);
    trace->places[trace->count++] = place;
    mc_work(context, 200);
}

static void
trace_figure(McContext *context, Trace *trace, const McMap *map, const McFigure *figure,
             McReach reach)
{
    double latitude = fabs(reach.center.y) + reach.radius / GLOBE_RADIUS / GLOBE_DEGREE;
    bool polar = map->projection == MC_MAP_WORLD && latitude > POLAR_LATITUDE;
    double step =
        fmin(STEP * map->unit, polar ? 2 * GLOBE_PI * reach.radius / MOST_STEPS : INFINITY);

    trace->count = 0;
    if (figure->vertex_count == 0)
    {
        int steps = (int) fmax(FEWEST_STEPS, fmin(2 * GLOBE_PI * reach.radius / step, MOST_STEPS));

        for (int i = 0; i < steps; i++)
            extend(context, trace,
                   mc_geodesic_travel(figure->earth, figure->center, 2 * GLOBE_PI * i / steps,
                                      figure->radius));
    }
    for (size_t i = 0; i < figure->vertex_count; i++)
    {
        McVertex from = figure->vertices[i], to = figure->vertices[(i + 1) % figure->vertex_count];
        double azimuth, length = mc_geodesic_distance(GLOBE_SPHERE, from, to, &azimuth);
        int steps = (int) fmax(1, fmin(length / step, MOST_STEPS));

        for (int j = 0; j < steps; j++)
            extend(context, trace,
                   mc_geodesic_travel(GLOBE_SPHERE, from, azimuth, length * j / steps));
    }
}

/* Makes the longitudes relative to the map's and continuous. Returns their change in one lap. */
static double
unwrap(Trace *trace, const McMap *map, McExtent *extent)
{
    double east = 0, start = 0;

    *extent = (McExtent){.low_x = INFINITY, .high_x = -INFINITY};
    for (size_t i = 0; i < trace->count; i++)
    {
        east += remainder(trace->places[i].x - map->origin.x - east, 360);
        trace->places[i].x = east;
        start = i == 0 ? east : start;
        extent->low_x = fmin(extent->low_x, east);
        extent->high_x = fmax(extent->high_x, east);
    }
    return 360 * round((east - start) / 360);
}

static void
write_world_outline(McPage *page, const McMap *map, Trace *trace, McReach reach)
{
    McExtent extent;
    double lap = unwrap(trace, map, &extent);
    bool first = true;

    /* Around a pole the copies join into one line across the map, in the direction of the lap. */
    for (int copy = -2; copy <= 2; copy++)
    {
        double shift = copy * (lap < 0 ? -360 : 360);

        if (lap == 0 && (extent.low_x + shift > 180 || extent.high_x + shift < -180))
            continue;
        for (size_t i = 0; i < trace->count; i++)
        {
            McVertex place = trace->places[i];

            if (lap != 0 && fabs(place.x + shift) > 360)
                continue;
            mc_page_vertex(page, mc_map_world_pixel(map, place.x + shift, place.y), first);
            first = false;
        }
        if (lap == 0)
        {
            mc_page_write(page, "Z");
            first = true;
        }
    }

    /* That line is closed out of sight, beyond the pole. */
    if (lap != 0)
        mc_page_write(page, "H%.0fV%.0fH%.0fZ", lap > 0 ? 2 * map->width : -map->width,
                      reach.center.y > 0 ? -map->height : 2 * map->height,
                      lap > 0 ? -map->width : 2 * map->width);
}

static void
draw_figure(McPage *page, const McMap *map, const McFigure *figure, McReach reach, Trace *trace)
{
    McVertex center = mc_map_pixel(map, reach.center);
    double radius = fmin(reach.radius / map->unit, 1e6);
    bool planar = map->projection == MC_MAP_PLANE;

    if (radius < SMALLEST_RADIUS || (planar && figure->vertex_count == 0))
    {
        mc_page_write(page,
                      "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"><title>%zu</title></circle>\n",
                      center.x, center.y, fmax(radius, SMALLEST_RADIUS), figure->number);
        return;
    }

    if (!planar)
        trace_figure(page->context, trace, map, figure, reach);
    mc_page_write(page, "<path d=\"");
    if (map->projection == MC_MAP_WORLD)
        write_world_outline(page, map, trace, reach);
    else
    {
        const McVertex *places = planar ? figure->vertices : trace->places;

        for (size_t i = 0; i < (planar ? figure->vertex_count : trace->count); i++)
            mc_page_vertex(page, mc_map_pixel(map, places[i]), i == 0);
        mc_page_write(page, "Z");
    }
    mc_page_write(page, "\"><title>%zu</title></path>\n", figure->number);
}

void
mc_draw_figures(McPage *page, const McScene *scene, const McMap *map)
{
    Trace trace = {0};

    mc_page_write(page,
                  "<g fill=\"" MC_SHAPE_INK "\" fill-opacity=\".07\" stroke=\"" MC_SHAPE_INK
                  "\" stroke-width=\"%s\" stroke-linejoin=\"round\">\n",
                  scene->figure_count > CROWD ? ".6" : "1.3");
    for (size_t i = 0; i < scene->figure_count; i++)
    {
        McReach reach = mc_figure_reach(page->context, &scene->figures[i], scene->on_earth);

        if (is_shown(map, reach))
            draw_figure(page, map, &scene->figures[i], reach, &trace);
        mc_work(page->context, 100);
    }
    mc_page_write(page, "</g>\n");
    mc_release(page->context, trace.places);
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
    size_t wanted = MC_MIN(scene->figure_count, CROWD), count = 0;
    McExtent taken[CROWD];

    mc_page_write(page, "<g font-size=\"11\" font-weight=\"bold\" fill=\"#8c2a05\" "
                        "text-anchor=\"middle\">\n");
    for (size_t i = 0; i < wanted; i++)
    {
        McReach reach = mc_figure_reach(page->context, &scene->figures[i], scene->on_earth);
        McVertex center = mc_map_pixel(map, reach.center);
        McPhrase number;
        int digits = snprintf(number.text, sizeof number.text, "%zu", scene->figures[i].number);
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
