/*
 * overlay.h
 *    Where a scene's figures are, and whether any of them covers a point.
 */
#ifndef MAXCOV_PICTURE_OVERLAY_H
#define MAXCOV_PICTURE_OVERLAY_H

#include "picture/picture.h"

/* A circle around a figure. On the Earth its radius is in metres. */
typedef struct McReach
{
    McVertex center;
    double radius;
} McReach;

typedef struct McOverlay McOverlay;

extern McReach mc_figure_reach(McContext *context, const McFigure *figure, bool on_earth);

/* Fails for a polygon that spans about a hemisphere or more. */
extern McOverlay *mc_overlay_build(McContext *context, const McScene *scene);
extern bool mc_overlay_covers(const McOverlay *overlay, McVertex point);
extern void mc_overlay_release(McOverlay *overlay);

#endif
