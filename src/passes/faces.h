/*
 * faces.h
 *    The exact recount of a plan's shapes: the rows' weight, summed by which shapes cover them.
 *
 * The rows that the same shapes cover are a *face*. What any of the shapes cover, together or in
 * any order, is a sum of faces. Faces form a tree: each has its parent's shapes and one later
 * shape. The existing shapes count as one, which comes first.
 */
#ifndef MAXCOV_PASSES_FACES_H
#define MAXCOV_PASSES_FACES_H

#include "passes/plan.h"

/* The two faces that have no parent. The rows of the first are not summed. */
enum
{
    MC_FACE_UNCOVERED,
    MC_FACE_EXISTING,
    MC_FACE_ROOTS
};

typedef struct McFaces
{
    McContext *context;
    const McPlan *plan;
    McCellMap tree; /* each face's parent and last shape; a parent comes before its children */
    McSum *sums;
    size_t capacity;
    struct McSiteFinder *finder; /* NULL until the first row, and if there are no shapes */
} McFaces;

extern void mc_faces_init(McFaces *faces, McContext *context, const McPlan *plan);
extern void mc_faces_release(McFaces *faces);

/*
 * Adds at most a batch of rows. Returns those that no existing shape covers, which may have been
 * copied to `spare`, and sets the count to theirs.
 */
extern const McPoint *mc_faces_add(McFaces *faces, const McPoint *rows, size_t *count,
                                   McPoint *spare);

/* The face of a parent's shapes and one more, made now if need be. */
extern uint32_t mc_faces_child(McFaces *faces, uint32_t parent, uint32_t shape);

static inline uint32_t
mc_face_parent(const McFaces *faces, size_t face)
{
    return (uint32_t) faces->tree.addresses[face].at[0];
}

static inline uint32_t
mc_face_shape(const McFaces *faces, size_t face)
{
    return (uint32_t) faces->tree.addresses[face].at[1];
}

/* Whether an existing shape covers a face. */
static inline bool
mc_face_is_built(const McFaces *faces, size_t face)
{
    while (face >= MC_FACE_ROOTS)
        face = mc_face_parent(faces, face);
    return face == MC_FACE_EXISTING;
}

#endif
