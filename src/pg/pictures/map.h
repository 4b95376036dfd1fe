/*
 * map.h
 *    Reads the sites of maxcov_map, and which of them serves each demand.
 */
#ifndef MAXCOV_PG_PICTURES_MAP_H
#define MAXCOV_PG_PICTURES_MAP_H

#include "pg/request.h"

/* A title or a name, in UTF-8. */
extern const char *maxcov_read_caption(McContext *context, Datum datum, const char *what);

/* With the SRID of the first demand. */
extern McLayout maxcov_layout_of_demands(const MaxcovCall *call);

/* Replaces the scene's figures, which are the shapes, by the sites, and adds any demands. */
extern void maxcov_read_allocation(const MaxcovCall *call, const McLayout *layout, McScene *scene);

#endif
