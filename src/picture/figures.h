/*
 * figures.h
 *    Draws the shapes and their numbers.
 */
#ifndef MAXCOV_PICTURE_FIGURES_H
#define MAXCOV_PICTURE_FIGURES_H

#include "picture/map.h"
#include "picture/page.h"

extern size_t mc_count_figures_off_map(McContext *context, const McScene *scene, const McMap *map);

/* The outlines run over the map's edge, so the caller clips them. */
extern void mc_draw_figures(McPage *page, const McScene *scene, const McMap *map);

/* Numbers the first figures, as far as there is room. */
extern void mc_draw_figure_numbers(McPage *page, const McScene *scene, const McMap *map);

#endif
