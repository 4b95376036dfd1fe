/*
 * graticule.c
 *    The map's edge, and the lines of equal coordinate behind the data.
 */
#include "picture/parts.h"

/* Lines are at least this many pixels apart, which leaves room for their labels. */
#define LINE_SPACING 130

/* More than ever fit. It ends the loop where coordinates are too large to step through. */
#define MAX_LINES 40

/* Straight pieces in a curved line. */
#define SEGMENTS 72

/* Pixels between a label and the map's edge or corner. */
#define LABEL_INSET 4
#define CORNER_GAP 45

/* Parallel lines: meridians if `axis` is 0, parallels if it is 1. */
typedef struct Family
{
    int axis;
    double low, high, step; /* of the coordinate that is the same along a line */
    double from, to;        /* of the other one */
} Family;

/* On a world map, x is in degrees east of the origin. */
static McVertex
line_pixel(const McMap *map, const Family *family, double value, double progress)
{
    double along = family->from * (1 - progress) + family->to * progress;
    McVertex place = family->axis == 0 ? (McVertex){value, along} : (McVertex){along, value};

    return map->projection == MC_MAP_WORLD ? mc_map_world_pixel(map, place.x, place.y)
                                           : mc_map_pixel(map, place);
}

/* The coordinates that the map shows. Longitudes run on past 180 rather than wrap. */
static McExtent
visible_range(const McMap *map)
{
    double half_width = map->width / 2 * map->unit, half_height = map->height / 2 * map->unit;

    if (map->projection == MC_MAP_WORLD)
        return (McExtent){-180, -90, 180, 90};
    if (map->projection == MC_MAP_PLANE)
        return (McExtent){map->middle.x - half_width, map->middle.y - half_height,
                          map->middle.x + half_width, map->middle.y + half_height};

    McExtent range = {map->origin.x, map->origin.y, map->origin.x, map->origin.y};

    for (int column = -4; column <= 4; column++)
        for (int row = -4; row <= 4; row++)
        {
            McVertex place = mc_map_place(map, (McVertex){map->middle.x + half_width * column / 4,
                                                          map->middle.y + half_height * row / 4});
            double x = map->origin.x + remainder(place.x - map->origin.x, 360);

            mc_extent_include(&range, (McVertex){x, place.y});
        }
    if (mc_map_shows(map, mc_map_pixel(map, (McVertex){0, 90}), 0))
        range = (McExtent){-180, range.low_y, 180, 90};
    if (mc_map_shows(map, mc_map_pixel(map, (McVertex){0, -90}), 0))
        range = (McExtent){-180, -90, 180, range.high_y};
    return range;
}

static Family
choose_family(const McMap *map, int axis)
{
    McExtent range = visible_range(map);
    Family family = axis == 0
                        ? (Family){0, range.low_x, range.high_x, 0, range.low_y, range.high_y}
                        : (Family){1, range.low_y, range.high_y, 0, range.low_x, range.high_x};
    double spacing = LINE_SPACING * map->unit;

    if (map->projection != MC_MAP_PLANE)
        spacing /=
            GLOBE_RADIUS * GLOBE_DEGREE * (axis == 0 ? cos(map->origin.y * GLOBE_DEGREE) : 1);

    /* Round numbers are up to 2.5 times apart. Among degrees, 30 is rounder than 20 or 50. */
    family.step = mc_round_number(2.5 * spacing);
    if (map->projection == MC_MAP_WORLD || (map->projection == MC_MAP_REGION &&
                                            (family.step >= 50 || family.high - family.low >= 180)))
        family.step = 30;
    return family;
}

/* Returns false after the last line. */
static bool
line_value(const Family *family, int line, double *value)
{
    *value = (ceil(family->low / family->step) + line) * family->step + 0.0;
    return line < MAX_LINES && isfinite(*value) && *value <= family->high;
}

void
mc_draw_map_edge(McPage *page, const McMap *map)
{
    if (map->projection != MC_MAP_WORLD)
    {
        mc_page_write(page, "M0 0H%.0fV%.0fH0Z", map->width, map->height);
        return;
    }
    for (int side = -1; side <= 1; side += 2)
        for (int i = 0; i <= SEGMENTS; i++)
        {
            McVertex rim = mc_map_world_pixel(map, side * 180, side * (90 - 180.0 * i / SEGMENTS));
            McVertex cropped = {fmax(0, fmin(rim.x, map->width)),
                                fmax(0, fmin(rim.y, map->height))};

            mc_page_vertex(page, cropped, side < 0 && i == 0);
        }
    mc_page_write(page, "Z");
}

void
mc_draw_graticule(McPage *page, const McMap *map)
{
    mc_page_write(page, "<path fill=\"none\" stroke=\"" MC_RULE_INK "\" stroke-width=\".6\" d=\"");
    for (int axis = 0; axis < 2; axis++)
    {
        Family family = choose_family(map, axis);
        bool straight =
            map->projection == MC_MAP_PLANE || (map->projection == MC_MAP_WORLD && axis == 1);
        int segments = straight ? 1 : SEGMENTS;
        double value;

        for (int line = 0; line_value(&family, line, &value); line++)
            for (int i = 0; i <= segments; i++)
                mc_page_vertex(page, line_pixel(map, &family, value, (double) i / segments),
                               i == 0);
    }
    mc_page_write(page, "\"/>\n");
}

static McPhrase
name_line(const McMap *map, int axis, double value)
{
    if (map->projection == MC_MAP_PLANE)
        return mc_phrase("%.14g", value);

    static const char *const sides[2][2] = {{"W", "E"}, {"S", "N"}};
    double degrees = remainder(value, 360);
    bool sideless = degrees == 0 || fabs(degrees) == 180;

    return mc_phrase("%.10g&#176;%s", fabs(degrees), sideless ? "" : sides[axis][degrees > 0]);
}

/* Finds where a meridian crosses the bottom row of labels, or a parallel the left column. */
static bool
find_crossing(const McMap *map, const Family *family, double value, McVertex *crossing)
{
    double edge = family->axis == 0 ? map->height - LABEL_INSET : LABEL_INSET;
    double length = family->axis == 0 ? map->width : map->height;
    McVertex from = line_pixel(map, family, value, 0);

    for (int i = 1; i <= SEGMENTS; i++)
    {
        McVertex to = line_pixel(map, family, value, (double) i / SEGMENTS);
        double before = (family->axis == 0 ? from.y : from.x) - edge;
        double after = (family->axis == 0 ? to.y : to.x) - edge;

        if ((before < 0) != (after < 0))
        {
            double share = before / (before - after);

            *crossing =
                (McVertex){from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};

            double position = family->axis == 0 ? crossing->x : crossing->y;

            if (position > CORNER_GAP && position < length - CORNER_GAP)
                return true;
        }
        from = to;
    }
    return false;
}

void
mc_draw_graticule_labels(McPage *page, const McMap *map)
{
    for (int axis = 0; axis < 2 && map->projection != MC_MAP_WORLD; axis++)
    {
        Family family = choose_family(map, axis);
        McVertex crossing;
        double value;

        mc_page_write(page, "<g font-size=\"10\" fill=\"" MC_FAINT_INK "\" text-anchor=\"%s\">\n",
                      axis == 0 ? "middle" : "start");
        for (int line = 0; line_value(&family, line, &value); line++)
            if (find_crossing(map, &family, value, &crossing))
                mc_page_label(page, (McVertex){crossing.x, crossing.y - 3 * axis},
                              name_line(map, axis, value).text);
        mc_page_write(page, "</g>\n");
    }
}
