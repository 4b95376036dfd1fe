/*
 * header.h
 *    The words above the map: a title, and what the shapes cover.
 */
#ifndef MAXCOV_PICTURE_HEADER_H
#define MAXCOV_PICTURE_HEADER_H

#include "picture/density.h"

/* In pixels, on each side of the page. */
#define MC_MARGIN 16

/* Writes the document's <title> and a white ground, then the header. Returns the header's height.
 */
extern double mc_draw_header(McPage *page, const McScene *scene, const McDensity *density,
                             double width);

#endif
