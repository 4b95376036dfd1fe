/*
 * framing.h
 *    Chooses what a map shows, and in which projection.
 */
#ifndef MAXCOV_PICTURE_FRAMING_H
#define MAXCOV_PICTURE_FRAMING_H

#include "picture/map.h"

/* The map holds the scene's extent, or else all weight and all figures, except far outliers. */
extern McMap mc_frame_scene(McContext *context, const McScene *scene, double width);

#endif
