/*
 * layout.c
 *    Lays out the page: a headline, the map, and below it a scale and a key.
 *
 * The document uses attributes rather than style sheets and refers to nothing outside itself, so
 * that it looks the same in a browser, inside a web page and in an office program.
 */
#include "picture/parts.h"

/* Outside these widths the page is scaled: the text would not fit, or the cells be too many. */
#define NARROWEST 600
#define WIDEST 1600

/* In pixels. */
#define FOOTER_HEIGHT 44
#define NOTE_HEIGHT 16
#define LONGEST_SCALE 150

/* Pictures inside one web page share their names, so equal names must mean equal edges. */
static McPhrase
name_edge(const McMap *map)
{
    McVertex corner = {0, 0};

    if (map->projection == MC_MAP_WORLD)
        corner = mc_map_world_pixel(map, 180, 90);
    return mc_phrase("maxcov_%.0f_%.0f_%.0f_%.0f", map->width, map->height, corner.x, corner.y);
}

static void
draw_map(McPage *page, const McScene *scene, const McMap *map, const McDensity *density, double top)
{
    McPhrase clip = name_edge(map);

    mc_page_write(page, "<g transform=\"translate(%d %.0f)\">\n<clipPath id=\"%s\"><path d=\"",
                  MC_MARGIN, top, clip.text);
    mc_draw_map_edge(page, map);
    mc_page_write(page, "\"/></clipPath>\n<path fill=\"#fafbfc\" stroke=\"#aab5c0\" d=\"");
    mc_draw_map_edge(page, map);
    mc_page_write(page, "\"/>\n<g clip-path=\"url(#%s)\">\n", clip.text);
    if (scene->region)
        mc_draw_region(page, map, scene->region, true);
    mc_draw_graticule(page, map);
    mc_draw_density(page, density);
    if (scene->region && scene->has_sites && !density->dotted) /* the cells hide its edges */
        mc_draw_region(page, map, scene->region, false);
    mc_draw_lines(page, scene, map);
    if (scene->has_shapes || !scene->has_sites)
        mc_draw_figures(page, scene, map);
    mc_page_write(page, "</g>\n");
    mc_draw_graticule_labels(page, map);
    if (scene->has_sites)
        mc_draw_marks(page, scene, map);
    mc_draw_labels(page, scene, map);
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
                  MC_MARGIN, baseline - 7.5, pixels, MC_MARGIN + pixels + 7, baseline,
                  mc_phrase_length(length, scene->on_earth).text, world ? " at the equator" : "");
}

static void
open_note(McPage *page, double baseline)
{
    mc_page_write(page, "<text x=\"%d\" y=\"%.0f\">", MC_MARGIN, baseline);
}

/* Says what is left out, a line for each kind. Returns their height. */
static double
draw_notes(McPage *page, const McScene *scene, const McMap *map, double points, double top)
{
    double figures = (double) mc_count_figures_off_map(page->context, scene, map), height = 0;
    size_t wanted, labels = mc_count_labels(scene, &wanted);
    bool thinned;
    size_t lines = mc_count_lines(page->context, scene, &thinned);

    if (points > 0 || figures > 0)
    {
        open_note(page, top + (height += NOTE_HEIGHT));
        mc_page_write(page, "%s and not shown: %s point%s",
                      scene->extent ? "Beyond the extent" : "Far away",
                      mc_phrase_number(points).text, mc_plural(points));
        if (figures > 0)
            mc_page_write(page, " and %s %s%s", mc_phrase_number(figures).text,
                          scene->has_sites ? "site" : "shape", mc_plural(figures));
        mc_page_write(page, "</text>\n");
    }
    if (labels < wanted)
    {
        open_note(page, top + (height += NOTE_HEIGHT));
        mc_page_write(page, "Only the first %zu of %s are labelled</text>\n", labels,
                      mc_phrase_number((double) wanted).text);
    }
    if (thinned)
    {
        open_note(page, top + (height += NOTE_HEIGHT));
        mc_page_write(page, "Of %s lines, the heaviest from each part of the map is drawn</text>\n",
                      mc_phrase_number((double) lines).text);
    }
    return height;
}

char *
mc_picture(McContext *context, const McScene *scene)
{
    if (scene->width <= 0)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "width must be positive, not %d", scene->width);

    double width = MC_MAX(NARROWEST, MC_MIN(scene->width, WIDEST));
    McMap map = mc_frame_scene(context, scene, width - 2 * MC_MARGIN);
    McDensity density = mc_gather_density(context, scene, &map);
    McPage page = {.context = context}, header = page, notes = page;
    double top = mc_draw_header(&header, scene, &density, map.width);
    double baseline = top + map.height + FOOTER_HEIGHT / 2.0 + 2;
    double height = top + map.height + FOOTER_HEIGHT +
                    draw_notes(&notes, scene, &map, (double) density.points_off_map, baseline + 4);

    mc_page_write(&page,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%.0f\" "
                  "viewBox=\"0 0 %.0f %.0f\" role=\"img\" "
                  "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"11\" "
                  "fill=\"" MC_FAINT_INK "\">\n%s",
                  scene->width, ceil(height * scene->width / width), width, height, header.text);
    mc_release(context, header.text);
    draw_map(&page, scene, &map, &density, top);
    draw_scale(&page, scene, &map, baseline);
    mc_draw_density_key(&page, &density, (McVertex){width - MC_MARGIN, baseline});
    mc_page_write(&page, "%s</svg>\n", notes.text ? notes.text : "");
    mc_release(context, notes.text);
    mc_release(context, density.cells);
    return page.text;
}
