/*
 * parts.h
 *    The parts that layout.c puts together, each of which has a file of its own.
 */
#ifndef MAXCOV_PICTURE_PARTS_H
#define MAXCOV_PICTURE_PARTS_H

#include "picture/map.h"
#include "picture/overlay.h"
#include "picture/page.h"

/* framing.c */

/* The map holds the scene's extent, or else all weight and all figures, except far outliers. */
extern McMap mc_frame_scene(McContext *context, const McScene *scene, double width);

/* density.c */

#define MC_SHADES 6

typedef struct McDensity
{
    double covered, uncovered; /* weights, on the map or off it */
    double by_existing;        /* the part of `covered` that needs no new shape */
    size_t points_off_map;

    struct McDensityCell *cells; /* by row; each has a covered and an uncovered part */
    size_t columns, rows;

    /* Few points are drawn as dots, whose area is their weight. Many are drawn as shaded cells. */
    bool dotted;
    bool two_ramps; /* cells are shaded by whether most of their weight is covered */
    double heaviest, largest_radius; /* of a dot */
    double thresholds[MC_SHADES];    /* the least weight of each shade */
    int shade_count;
} McDensity;

/* The caller releases the cells with mc_release(). */
extern McDensity mc_gather_density(McContext *context, const McScene *scene, const McMap *map);

extern void mc_draw_density(McPage *page, const McDensity *density);

/* Draws a key that ends at `right`, with its text on that baseline. */
extern void mc_draw_density_key(McPage *page, const McDensity *density, McVertex right);

/* header.c */

/* In pixels, on each side of the page. */
#define MC_MARGIN 16

/* Writes the document's <title> and a white ground, then the header. Returns the header's height.
 */
extern double mc_draw_header(McPage *page, const McScene *scene, const McDensity *density,
                             double width);

/* graticule.c */

/* Writes the data of a closed path. */
extern void mc_draw_map_edge(McPage *page, const McMap *map);

extern void mc_draw_graticule(McPage *page, const McMap *map);

/* The lines' coordinates, along the bottom and the left. They go on top of the data. */
extern void mc_draw_graticule_labels(McPage *page, const McMap *map);

/* outlines.c */

/* Writes a path's data. In the plane the figure must be a polygon. It runs over the map's edge. */
extern void mc_write_outline(McPage *page, const McMap *map, const McFigure *figure, McReach reach);

/* Fails on a vertex that is no place. */
extern void mc_draw_region(McPage *page, const McMap *map, const McRegion *region, bool filled);

/* figures.c */

extern bool mc_map_shows_figure(McContext *context, const McScene *scene, const McMap *map,
                                const McFigure *figure);
extern size_t mc_count_figures_off_map(McContext *context, const McScene *scene, const McMap *map);

/* The outlines run over the map's edge, so the caller clips them. */
extern void mc_draw_figures(McPage *page, const McScene *scene, const McMap *map);

/* In pixels. */
#define MC_MARK_RADIUS 4.0

extern void mc_draw_marks(McPage *page, const McScene *scene, const McMap *map);

/* labels.c */

/* How many of the first figures get a label, and how many would if there were room. */
extern size_t mc_count_labels(const McScene *scene, size_t *wanted);

extern void mc_draw_labels(McPage *page, const McScene *scene, const McMap *map);

/* lines.c */

/* The served points, and whether only some of them get a line. */
extern size_t mc_count_lines(McContext *context, const McScene *scene, bool *thinned);

extern void mc_draw_lines(McPage *page, const McScene *scene, const McMap *map);

/* text.c. Widths are in ems, and no less than in a bold Helvetica. */

extern void mc_write_text(McPage *page, const char *text, const char *end);
extern double mc_text_width(const char *text, const char *end);

/* Where the longest beginning that fits ends. A line ends before a space if it can. */
extern const char *mc_text_prefix(const char *text, double ems);
extern const char *mc_text_line(const char *text, double ems);

#endif
