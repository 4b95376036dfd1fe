/*
 * picture.h
 *    Draws points and shapes as an SVG map.
 */
#ifndef MAXCOV_PICTURE_PICTURE_H
#define MAXCOV_PICTURE_PICTURE_H

#include "picture/scene.h"

/*
 * Returns the document, in ASCII, for the caller to release with mc_release(). Its length grows
 * with the figures but not with the points, and it does not depend on the points' order.
 */
extern char *mc_picture(McContext *context, const McScene *scene);

#endif
