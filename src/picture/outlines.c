/*
 * outlines.c
 *    Tracing, projecting and thinning rings.
 *
 * On the Earth an outline is traced with as many vertices as its size on the map needs. On a world
 * map its longitudes are unwrapped, and it is drawn again a turn away wherever it crosses the edge.
 */
#include "picture/parts.h"

#include "base/digits.h"

/* In pixels: the longest straight piece of a curved outline. */
#define STEP 4

/* The limits on the vertices of a circle, and on the pieces of a polygon's edge. */
#define FEWEST_STEPS 16
#define MOST_STEPS 360

/* In degrees. Nearer a pole, a short step on the ground is a long one on a world map. */
#define POLAR_LATITUDE 75

/* In pixels: a vertex this near the last one is left out, and so is a ring that is no larger. */
#define FINEST_DETAIL 0.5

/* In pixels: a line this far beyond the map's edge leaves no ink on it. */
#define OUT_OF_SIGHT 4

/* An outline on the Earth. */
typedef struct Trace
{
    McVertex *places;
    size_t count, capacity;
} Trace;

/* Leaves out the vertices that would not show. Set the page and the map, and zero the rest. */
typedef struct Pen
{
    McPage *page;
    const McMap *map;
    size_t start, count; /* of the ring: its place in the page, and its vertices so far */
    McVertex last, held; /* the last one written, and one that waits to see the next */
    bool holding;
    unsigned hidden; /* the sides of the map that the whole ring is beyond */
} Pen;

static unsigned
sides_beyond(const McMap *map, McVertex pixel)
{
    return (pixel.x < -OUT_OF_SIGHT) | (pixel.x > map->width + OUT_OF_SIGHT) << 1 |
           (pixel.y < -OUT_OF_SIGHT) << 2 | (pixel.y > map->height + OUT_OF_SIGHT) << 3;
}

static void
write_held(Pen *pen)
{
    if (pen->holding)
        mc_page_vertex(pen->page, pen->last = pen->held, pen->count++ == 0);
    pen->holding = false;
}

static void
draw_to(Pen *pen, McVertex pixel)
{
    unsigned sides = sides_beyond(pen->map, pixel);

    if (pen->count == 0 && !pen->holding)
    {
        pen->start = pen->page->length;
        pen->hidden = sides;
    }
    pen->hidden &= sides;
    if (pen->count == 0 ||
        (!(sides & sides_beyond(pen->map, pen->last) & sides_beyond(pen->map, pen->held)) &&
         hypot(pen->held.x - pen->last.x, pen->held.y - pen->last.y) >= FINEST_DETAIL))
        write_held(pen);
    pen->held = pixel;
    pen->holding = true;
    mc_work(pen->page->context, 30);
}

static void
close_ring(Pen *pen)
{
    write_held(pen);
    if (pen->count > 2 && !pen->hidden)
        mc_page_write(pen->page, "Z");
    else if (pen->count > 0)
        pen->page->text[pen->page->length = pen->start] = '\0';
    pen->count = 0;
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
unwrap(McContext *context, Trace *trace, const McMap *map, McExtent *extent)
{
    double east = 0, start = 0;

    *extent = MC_NO_EXTENT;
    for (size_t i = 0; i < trace->count; i++)
    {
        east += remainder(trace->places[i].x - map->origin.x - east, 360);
        trace->places[i].x = east;
        start = i == 0 ? east : start;
        mc_extent_include(extent, trace->places[i]);
        mc_work_at(context, i, 20);
    }
    return 360 * round((east - start) / 360);
}

static void
write_world_outline(McPage *page, const McMap *map, Trace *trace, McReach reach)
{
    McExtent extent;
    double lap = unwrap(page->context, trace, map, &extent);
    Pen pen = {.page = page, .map = map};

    /* Around a pole the copies join into one line across the map, in the direction of the lap. */
    for (int copy = -2; copy <= 2; copy++)
    {
        double shift = copy * (lap < 0 ? -360 : 360);

        if (lap == 0 && (extent.low_x + shift > 180 || extent.high_x + shift < -180))
            continue;
        for (size_t i = 0; i < trace->count; i++)
        {
            McVertex place = trace->places[i];

            if (lap == 0 || fabs(place.x + shift) <= 360)
                draw_to(&pen, mc_map_world_pixel(map, place.x + shift, place.y));
        }
        if (lap == 0)
            close_ring(&pen);
    }
    write_held(&pen);

    /* That line is closed out of sight, beyond the pole. */
    if (lap != 0)
        mc_page_write(page, "H%.0fV%.0fH%.0fZ", lap > 0 ? 2 * map->width : -map->width,
                      reach.center.y > 0 ? -map->height : 2 * map->height,
                      lap > 0 ? -map->width : 2 * map->width);
}

/*
 * The azimuthal chart keeps areas. A ring that takes over half of it holds the antipode, and has
 * come out inside out. A frame around the map turns it back.
 */
static void
write_regional_outline(McPage *page, const McMap *map, const Trace *trace)
{
    Pen pen = {.page = page, .map = map};
    McVertex last = mc_map_chart(map, trace->places[trace->count - 1]);
    double twice_area = 0;

    for (size_t i = 0; i < trace->count; i++)
    {
        McVertex chart = mc_map_chart(map, trace->places[i]);

        twice_area += last.x * chart.y - last.y * chart.x;
        last = chart;
        draw_to(&pen, mc_map_pixel(map, trace->places[i]));
    }
    close_ring(&pen);
    if (fabs(twice_area) > 4 * GLOBE_PI * GLOBE_RADIUS * GLOBE_RADIUS)
        mc_page_write(page, "M%d %dH%.0fV%.0fH%dZ", -OUT_OF_SIGHT, -OUT_OF_SIGHT,
                      map->width + OUT_OF_SIGHT, map->height + OUT_OF_SIGHT, -OUT_OF_SIGHT);
}

void
mc_write_outline(McPage *page, const McMap *map, const McFigure *figure, McReach reach)
{
    Pen pen = {.page = page, .map = map};
    Trace trace = {0};

    if (map->projection == MC_MAP_PLANE)
    {
        for (size_t i = 0; i < figure->vertex_count; i++)
            draw_to(&pen, mc_map_pixel(map, figure->vertices[i]));
        close_ring(&pen);
        return;
    }
    trace_figure(page->context, &trace, map, figure, reach);
    MC_ASSERT(page->context, trace.places);
    if (map->projection == MC_MAP_WORLD)
        write_world_outline(page, map, &trace, reach);
    else
        write_regional_outline(page, map, &trace);
    mc_release(page->context, trace.places);
}

static void
write_ring(McPage *page, const McMap *map, const McVertex *vertices, size_t count)
{
    McFigure ring = {.vertices = vertices, .vertex_count = count};

    for (size_t i = 0; i < count; i++)
    {
        if (!isfinite(vertices[i].x) || !isfinite(vertices[i].y))
            mc_fail(page->context, MC_FAULT_ARGUMENT, NULL,
                    "region has the vertex (%s,%s), which is not a finite place",
                    MC_DIGITS(vertices[i].x), MC_DIGITS(vertices[i].y));
        mc_work_at(page->context, i, 2);
    }
    mc_write_outline(page, map, &ring,
                     mc_figure_reach(page->context, &ring, map->projection != MC_MAP_PLANE));
}

/* Each polygon has its own path, so that its holes are empty and its overlaps with others are not.
 */
void
mc_draw_region(McPage *page, const McMap *map, const McRegion *region, bool filled)
{
    mc_page_write(page, "<g %s stroke-width=\".7\" stroke-linejoin=\"round\">\n",
                  filled
                      ? "class=\"region\" fill=\"#f1ecdc\" fill-rule=\"evenodd\" stroke=\"#c2b894\""
                      : "fill=\"none\" stroke=\"" MC_INK "\" stroke-opacity=\".7\"");
    for (size_t ring = 0, first = 0; ring < region->ring_count;)
    {
        size_t start = page->length;

        mc_page_write(page, "<path d=\"");

        size_t empty = page->length;

        do
        {
            write_ring(page, map, region->vertices + first, region->rings[ring].end - first);
            first = region->rings[ring++].end;
        } while (ring < region->ring_count && region->rings[ring].hole);
        if (page->length == empty)
            page->length = start;
        else
            mc_page_write(page, "\"/>\n");
    }
    mc_page_write(page, "</g>\n");
}
