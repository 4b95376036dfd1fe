/*
 * labels.c
 *    Gives each figure its name or its number, at the nearest place that is free.
 *
 * A label that cannot stand next to its figure is joined to it by a line. If the map has no free
 * place left, it goes where it hides least. The cost is quadratic in the labels, which are few.
 */
#include <string.h>

#include "picture/parts.h"

/* More figures would be hidden by their labels. Then only the first few get one. */
#define MOST_LABELS 500
#define FEW_LABELS 100

/* In pixels. A longer name is cut short; its figure's tooltip has all of it. */
#define FONT_SIZE 11.0
#define LONGEST_LABEL 260.0

/* Places are tried on rings around the figure, so many pixels apart. */
#define RING_STEP 7.0
#define RINGS 40
#define DIRECTIONS 16

typedef struct Label
{
    const McFigure *figure;
    McPhrase number;
    const char *text, *end;
    McVertex anchor;
    double clearance; /* of the anchor, within which the label may not stand */
    McVertex half;    /* of its width and its height */
    bool is_apart;    /* from its mark even on the first ring, so it needs a leader line */
    McVertex middle;
    bool has_leader;
} Label;

/* An existing shape has a label only if it has a name. They come last. */
size_t
mc_count_labels(const McScene *scene, size_t *wanted)
{
    *wanted = scene->figure_count - (scene->has_sites ? 0 : scene->existing_count);
    return *wanted <= MOST_LABELS ? *wanted : FEW_LABELS;
}

static McExtent
box_around(McVertex middle, McVertex half)
{
    return (McExtent){middle.x - half.x, middle.y - half.y, middle.x + half.x, middle.y + half.y};
}

static void
measure(Label *label, McContext *context, const McScene *scene, const McMap *map)
{
    const McFigure *figure = label->figure;
    McReach reach = mc_figure_reach(context, figure, scene->on_earth);

    label->number = mc_phrase("%zu", figure->number);
    label->text = figure->name && *figure->name ? figure->name : label->number.text;
    label->end = mc_text_prefix(label->text, LONGEST_LABEL / FONT_SIZE);
    label->half.x = (mc_text_width(label->text, label->end) + !!*label->end) * FONT_SIZE / 2 + 1;
    label->half.y = FONT_SIZE / 2 + 0.5;
    label->anchor = mc_map_pixel(map, scene->has_sites ? figure->site : reach.center);

    /* A label stands beside a site's mark, and in the middle of a shape that has room for it. */
    double radius = reach.radius / map->unit;

    label->clearance = radius >= fmax(label->half.x, label->half.y) ? 0 : radius + 1;
    if (scene->has_sites)
        label->clearance = fmax(MC_MARK_RADIUS + 1, radius < 2 * FONT_SIZE ? radius + 1 : 0);
    label->is_apart = scene->has_sites && label->clearance > MC_MARK_RADIUS + 1;
}

/* The area of the box that is taken. What is off the map counts many times. */
static double
hidden_area(const McMap *map, const McExtent *taken, size_t count, McExtent box)
{
    double area = 0;

    for (size_t i = 0; i < count; i++)
    {
        double width = MC_MIN(box.high_x, taken[i].high_x) - MC_MAX(box.low_x, taken[i].low_x);
        double height = MC_MIN(box.high_y, taken[i].high_y) - MC_MAX(box.low_y, taken[i].low_y);

        if (width > 0 && height > 0)
            area += width * height;
    }
    return area + LONGEST_LABEL * FONT_SIZE *
                      (fmax(0, -box.low_x) + fmax(0, box.high_x - map->width) +
                       fmax(0, -box.low_y) + fmax(0, box.high_y - map->height));
}

/* Above, below, right and left come first, then the directions between them. */
static McVertex
place_on_ring(const Label *label, int ring, int turn)
{
    static const int order[DIRECTIONS] = {0, 8, 4, 12, 2, 14, 6, 10, 1, 15, 7, 9, 3, 13, 5, 11};
    double angle = 2 * GLOBE_PI * order[turn] / DIRECTIONS, east = sin(angle), south = -cos(angle);
    double distance = label->clearance + ring * RING_STEP, longer = fmax(fabs(east), fabs(south));

    if (distance == 0)
        return label->anchor;
    return (McVertex){label->anchor.x + east * (distance + label->half.x / longer),
                      label->anchor.y + south * (distance + label->half.y / longer)};
}

static void
find_place(Label *label, McContext *context, const McMap *map, const McExtent *taken, size_t count)
{
    double least = INFINITY;

    for (int ring = 0; ring < RINGS && least > 0; ring++)
    {
        for (int turn = 0; turn < DIRECTIONS && least > 0; turn++)
        {
            McVertex middle = place_on_ring(label, ring, turn);
            double area = hidden_area(map, taken, count, box_around(middle, label->half));

            if (area < least)
            {
                least = area;
                label->middle = middle;
                label->has_leader = ring > 0 || label->is_apart;
            }
        }
        mc_work(context, 4 * (count + 20) * DIRECTIONS);
    }
}

static void
draw_leader(McPage *page, const Label *label)
{
    McExtent box = box_around(label->middle, label->half);

    mc_page_vertex(page, label->anchor, true);
    mc_page_vertex(page,
                   (McVertex){fmax(box.low_x, fmin(label->anchor.x, box.high_x)),
                              fmax(box.low_y, fmin(label->anchor.y, box.high_y))},
                   false);
}

/*
 * On a white halo: two elements rather than paint-order, which office programs ignore. Widths are
 * only upper bounds, so a label beside its figure is aligned towards it.
 */
static void
draw_text(McPage *page, const Label *label)
{
    const char *styles[] = {" stroke=\"#fff\" stroke-width=\"3\" stroke-linejoin=\"round\"",
                            label->figure->existing ? " fill=\"" MC_EXISTING_INK "\"" : ""};
    const char *alignments[] = {" text-anchor=\"end\"", "", " text-anchor=\"start\""};
    double offset = label->middle.x - label->anchor.x;
    int side = (offset > label->half.x / 2) - (offset < -label->half.x / 2);

    for (int i = 0; i < 2; i++)
    {
        mc_page_write(page, "<text x=\"%.1f\" y=\"%.1f\"%s%s>",
                      label->middle.x - side * (label->half.x - 1),
                      label->middle.y + FONT_SIZE / 2 - 1.5, alignments[side + 1], styles[i]);
        mc_write_text(page, label->text, label->end);
        mc_page_write(page, "%s</text>", *label->end ? "&#8230;" : "");
    }
    mc_page_write(page, "\n");
}

void
mc_draw_labels(McPage *page, const McScene *scene, const McMap *map)
{
    McContext *context = page->context;
    size_t wanted, most = mc_count_labels(scene, &wanted), count = 0, boxes = 0;
    Label *labels = MC_NEW_ZERO(context, Label, most);
    McExtent *taken = MC_NEW(context, McExtent, 2 * most);

    for (size_t i = 0; i < most; i++)
    {
        if (!mc_map_shows_figure(context, scene, map, &scene->figures[i]))
            continue;
        labels[count].figure = &scene->figures[i];
        measure(&labels[count], context, scene, map);
        if (scene->has_sites)
            taken[boxes++] =
                box_around(labels[count].anchor, (McVertex){MC_MARK_RADIUS, MC_MARK_RADIUS});
        count++;
    }
    mc_page_write(page, "<path fill=\"none\" stroke=\"#8c2a05\" stroke-width=\".6\" d=\"");
    for (size_t i = 0; i < count; i++)
    {
        find_place(&labels[i], context, map, taken, boxes);
        taken[boxes++] = box_around(labels[i].middle, labels[i].half);
        if (labels[i].has_leader)
            draw_leader(page, &labels[i]);
    }
    mc_page_write(page, "\"/>\n<g font-size=\"11\" font-weight=\"bold\" fill=\"#8c2a05\" "
                        "text-anchor=\"middle\">\n");
    for (size_t i = 0; i < count; i++)
        draw_text(page, &labels[i]);
    mc_page_write(page, "</g>\n");
    mc_release(context, taken);
    mc_release(context, labels);
}
