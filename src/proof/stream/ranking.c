/*
 * ranking.c
 *    Lazy greedy among the shapes, in which a shape's gain is the sum of its faces that are left.
 */
#include "proof/stream/ranking.h"

#include "base/heap.h"

typedef struct Ranker
{
    const McFaces *faces;
    size_t *starts;  /* of each shape's list */
    uint32_t *lists; /* of faces */
    bool *counted;   /* for each face: an existing or an earlier shape covers it */
} Ranker;

static void
list_faces(Ranker *ranker, size_t shapes)
{
    const McFaces *faces = ranker->faces;

    for (int filling = 0; filling < 2; filling++)
    {
        for (size_t face = 0; face < faces->tree.count; face++)
            for (size_t own = face; own >= MC_FACE_ROOTS; own = mc_face_parent(faces, own))
            {
                size_t *start = &ranker->starts[mc_face_shape(faces, own)];

                if (filling)
                    ranker->lists[--*start] = (uint32_t) face;
                else
                    ++*start;
                mc_work(faces->context, 10);
            }
        for (size_t shape = 0; !filling && shape < shapes; shape++)
            ranker->starts[shape + 1] += ranker->starts[shape];
        if (!filling)
            ranker->lists = MC_NEW(faces->context, uint32_t, ranker->starts[shapes]);
    }
}

static McSum
weigh(const Ranker *ranker, size_t shape, bool with_counted)
{
    McSum sum = {0};

    for (size_t i = ranker->starts[shape]; i < ranker->starts[shape + 1]; i++)
    {
        if (with_counted || !ranker->counted[ranker->lists[i]])
            mc_sum_merge(&sum, &ranker->faces->sums[ranker->lists[i]]);
        mc_work(ranker->faces->context, 10);
    }
    return sum;
}

/* Doubles that are not negative are in the order of their bits. */
static int64_t
key_of(McSum gain)
{
    double value = mc_sum_value(&gain);
    int64_t bits;

    memcpy(&bits, &value, sizeof bits);
    return bits;
}

McAnswer
mc_rank_shapes(const McFaces *faces, const McPlaced *shapes, double built, double total,
               McSum *added)
{
    McContext *context = faces->context;
    size_t count = faces->plan->outline_count;
    Ranker ranker = {faces, MC_NEW_ZERO(context, size_t, count + 1), NULL,
                     MC_NEW(context, bool, faces->tree.count)};
    McAnswer answer = {.shapes = MC_NEW(context, McPlaced, count)};
    McHeap heap = {0};

    list_faces(&ranker, count);
    for (size_t face = 0; face < faces->tree.count; face++)
        ranker.counted[face] = face < MC_FACE_ROOTS ? face == MC_FACE_EXISTING
                                                    : ranker.counted[mc_face_parent(faces, face)];
    for (size_t shape = 0; shape < count; shape++)
        mc_heap_push(context, &heap, key_of(weigh(&ranker, shape, false)), shape);
    *added = (McSum){0};
    while (mc_heap_top(&heap) > 0)
    {
        McEntry entry = mc_heap_pop(context, &heap);
        size_t shape = entry.number;
        McSum gain = weigh(&ranker, shape, false);

        if (key_of(gain) < entry.key)
        {
            mc_heap_push(context, &heap, key_of(gain), shape);
            continue;
        }
        for (size_t i = ranker.starts[shape]; i < ranker.starts[shape + 1]; i++)
            ranker.counted[ranker.lists[i]] = true;
        mc_sum_merge(added, &gain);

        McSum weight = weigh(&ranker, shape, true), covered = *added;

        mc_sum_add(&covered, built);
        answer.shapes[answer.count++] =
            (McPlaced){shapes[shape].outline, shapes[shape].candidate, mc_sum_value(&weight),
                       mc_sum_value(&gain), fmin(mc_sum_value(&covered), total)};
    }
    mc_release(context, heap.entries);
    mc_release(context, ranker.starts);
    mc_release(context, ranker.lists);
    mc_release(context, ranker.counted);
    return answer;
}
