/*
 * place.h
 *    Placing shapes over points that are all in memory.
 */
#ifndef MAXCOV_SOLVE_PLACE_H
#define MAXCOV_SOLVE_PLACE_H

#include "proof/stream/stream.h"

/*
 * If the points are a stream's digest, the stream takes the placement and the bound, and the answer
 * has only the verdict. Otherwise `stream` is NULL.
 */
extern McAnswer mc_place_points(McContext *context, const McRequest *request, int64_t m,
                                McStream *stream);

#endif
