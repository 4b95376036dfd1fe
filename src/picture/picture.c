/*
 * picture.c
 *    Lays out the page: a headline, the map, and below it a scale and a key.
 *
 * The document uses attributes rather than style sheets and refers to nothing outside itself, so
 * that it looks the same in a browser, inside a web page and in an office program.
 */
#include "picture/picture.h"

#include <stdio.h>

#include "picture/density.h"
#include "picture/figures.h"
#include "picture/framing.h"
#include "picture/graticule.h"

/* Outside these widths the page is scaled: the text would not fit, or the cells be too many. */
#define NARROWEST 600
#define WIDEST 1600

/* In pixels. */
#define MARGIN 16
#define HEADER_HEIGHT 62
#define FOOTER_HEIGHT 44
#define NOTE_HEIGHT 16
#define LONGEST_SCALE 150

static const char *
plural(double count)
{
    return count == 1 ? "" : "s";
}

/* Rounding never turns some into none or most into all. */
static McPhrase
phrase_share(const McDensity *density)
{
    double percent = 100 / (1 + density->uncovered / density->covered);
    McPhrase phrase;

    if (density->covered == 0)
        return (McPhrase){"0%"};
    if (density->uncovered == 0)
        return (McPhrase){"100%"};
    if (percent < 0.05)
        return (McPhrase){"under 0.1%"};
    if (percent >= 99.95)
        return (McPhrase){"over 99.9%"};
    (void) snprintf(phrase.text, sizeof phrase.text, "%.1f%%", percent);
    return phrase;
}

/* Returns the figures' radius if they are all circles of one size, and otherwise 0. */
static double
common_radius(McContext *context, const McScene *scene)
{
    double radius = scene->figure_count > 0 ? scene->figures[0].radius : 0;

    for (size_t i = 0; i < scene->figure_count; i++)
    {
        const McFigure *figure = &scene->figures[i];

        if (figure->vertex_count > 0 || fabs(figure->radius - radius) > 1e-5 * radius)
            return 0;
        mc_work_at(context, i, 4);
    }
    return radius;
}

static void
write_headline(McPage *page, const McScene *scene, const McDensity *density)
{
    double count = (double) scene->figure_count, radius = common_radius(page->context, scene);

    if (count == 0)
    {
        mc_page_write(page, "No shapes");
        return;
    }
    mc_page_write(page, "%s %s%s", mc_phrase_number(count).text, radius > 0 ? "circle" : "shape",
                  plural(count));
    if (radius > 0)
        mc_page_write(page, " of radius %s", mc_phrase_length(radius, scene->on_earth).text);

    /* A cell of merged rows counts as covered if its middle is. */
    mc_page_write(page, " cover%s %s%s of the weight", count == 1 ? "s" : "",
                  scene->points.extents ? "about " : "", phrase_share(density).text);
}

static void
draw_header(McPage *page, const McScene *scene, const McDensity *density)
{
    mc_page_write(page,
                  "<text x=\"%d\" y=\"30\" font-size=\"17\" font-weight=\"bold\" fill=\"%s\">",
                  MARGIN, MC_INK);
    write_headline(page, scene, density);
    mc_page_write(page,
                  "</text>\n<text x=\"%d\" y=\"49\" font-size=\"12\">"
                  "Weight %s of %s &#183; %s point%s</text>\n",
                  MARGIN, mc_phrase_number(density->covered).text,
                  mc_phrase_number(scene->points.total_weight).text,
                  mc_phrase_number((double) scene->rows).text, plural((double) scene->rows));
}

/* Pictures inside one web page share their names, so equal names must mean equal edges. */
static McPhrase
name_edge(const McMap *map)
{
    McVertex corner = {0, 0};
    McPhrase name;

    if (map->projection == MC_MAP_WORLD)
        corner = mc_map_world_pixel(map, 180, 90);
    (void) snprintf(name.text, sizeof name.text, "maxcov_%.0f_%.0f_%.0f_%.0f", map->width,
                    map->height, corner.x, corner.y);
    return name;
}

static void
draw_map(McPage *page, const McScene *scene, const McMap *map, const McDensity *density)
{
    McPhrase clip = name_edge(map);

    mc_page_write(page, "<g transform=\"translate(%d %d)\">\n<clipPath id=\"%s\"><path d=\"",
                  MARGIN, HEADER_HEIGHT, clip.text);
    mc_draw_map_edge(page, map);
    mc_page_write(page, "\"/></clipPath>\n<path fill=\"#fafbfc\" stroke=\"#aab5c0\" d=\"");
    mc_draw_map_edge(page, map);
    mc_page_write(page, "\"/>\n<g clip-path=\"url(#%s)\">\n", clip.text);
    mc_draw_graticule(page, map);
    mc_draw_density(page, density);
    mc_draw_figures(page, scene, map);
    mc_page_write(page, "</g>\n");
    mc_draw_graticule_labels(page, map);
    mc_draw_figure_numbers(page, scene, map);
    mc_page_write(page, "</g>\n");
}

static void
draw_scale(McPage *page, const McScene *scene, const McMap *map, double baseline)
{
    bool world = map->projection == MC_MAP_WORLD;
    double unit = map->unit;

    if (world)
        unit = GLOBE_RADIUS * GLOBE_DEGREE /
               (mc_map_world_pixel(map, 1, 0).x - mc_map_world_pixel(map, 0, 0).x);

    double length = mc_round_number(LONGEST_SCALE * unit), pixels = length / unit;

    mc_page_write(page,
                  "<path fill=\"none\" stroke=\"" MC_INK "\" d=\"M%d.5 %.1fv6h%.1fv-6\"/>"
                  "<text x=\"%.1f\" y=\"%.0f\">%s%s</text>\n",
                  MARGIN, baseline - 7.5, pixels, MARGIN + pixels + 7, baseline,
                  mc_phrase_length(length, scene->on_earth).text, world ? " at the equator" : "");
}

static void
draw_note(McPage *page, double points, double figures, double baseline)
{
    mc_page_write(page, "<text x=\"%d\" y=\"%.0f\">Far away and not shown: %s point%s", MARGIN,
                  baseline, mc_phrase_number(points).text, plural(points));
    if (figures > 0)
        mc_page_write(page, " and %s shape%s", mc_phrase_number(figures).text, plural(figures));
    mc_page_write(page, "</text>\n");
}

char *
mc_picture(McContext *context, const McScene *scene)
{
    if (scene->width <= 0)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "width must be positive, not %d", scene->width);

    double width = MC_MAX(NARROWEST, MC_MIN(scene->width, WIDEST));
    McMap map = mc_frame_scene(context, scene, width - 2 * MARGIN);
    McDensity density = mc_gather_density(context, scene, &map);
    size_t figures_off_map = mc_count_figures_off_map(context, scene, &map);
    bool noted = density.points_off_map > 0 || figures_off_map > 0;
    double height = HEADER_HEIGHT + map.height + FOOTER_HEIGHT + (noted ? NOTE_HEIGHT : 0);
    double baseline = HEADER_HEIGHT + map.height + FOOTER_HEIGHT / 2.0 + 2;
    McPage page = {.context = context};

    mc_page_write(&page,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%.0f\" "
                  "viewBox=\"0 0 %.0f %.0f\" role=\"img\" "
                  "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"11\" "
                  "fill=\"" MC_FAINT_INK "\">\n<title>",
                  scene->width, ceil(height * scene->width / width), width, height);
    write_headline(&page, scene, &density);
    mc_page_write(&page, "</title>\n<rect width=\"%.0f\" height=\"%.0f\" fill=\"#fff\"/>\n", width,
                  height);
    draw_header(&page, scene, &density);
    draw_map(&page, scene, &map, &density);
    draw_scale(&page, scene, &map, baseline);
    mc_draw_density_key(&page, &density, (McVertex){width - MARGIN, baseline});
    if (noted)
        draw_note(&page, (double) density.points_off_map, (double) figures_off_map,
                  baseline + NOTE_HEIGHT + 4);
    mc_page_write(&page, "</svg>\n");
    mc_release(context, density.cells);
    return page.text;
}
