/*
 * ranking.h
 *    The rows of an answer, from a pass's recount of its shapes.
 */
#ifndef MAXCOV_PROOF_STREAM_RANKING_H
#define MAXCOV_PROOF_STREAM_RANKING_H

#include "passes/faces.h"
#include "proof/request.h"

/*
 * Weighs the shapes that the faces were summed for, and orders them so that each adds most to those
 * before it. Those that add nothing are left out. Sets *added to what they all add. `built` and
 * `total` are what the existing shapes cover, and all the weight.
 */
extern McAnswer mc_rank_shapes(const McFaces *faces, const McPlaced *shapes, double built,
                               double total, McSum *added);

#endif
