/*
 * rounds.c
 *    Placing shapes over rows that are read in passes: what each pass is asked to keep.
 *
 * A round solves one digest: rows or places by the usual search, and pixels as pixel_round.h does.
 * Most requests end with the first round, after two passes. Each later one leaves out the rows that
 * are too light to matter and keeps more detail of the others, down to the rows themselves.
 *
 * No choice here depends on the order of the rows, on their source, or on the memory limit.
 */
#include "solve/engine.h"
#include "solve/place.h"
#include "solve/questions.h"
#include "solve/stream/pixel_round.h"

/* The first digest: 3 MB of rows, 4 MB of places or 17 MB of pixels. Tests force tiny ones. */
static const McDetail usual_detail = {1 << 17, 1 << 16, 1 << 15, MC_FIRST_SHIFT};
static const McDetail tiny_detail = {2, 2, 32, MC_FIRST_SHIFT};

/* Many shapes get more patches, up to so many times more. */
#define PATCHES_A_SHAPE 64
#define PATCHES_FACTOR_MOST 32

/* A later digest has patches for pixels four times finer, or more if that is under an eighth. */
#define FINER_PATCHES 16
#define FEW_PATCHES 8

/* Its pixels leave room to be split. */
#define SHIFT_LEAST 4

/* A search on so many rows for each patch costs about what a round on its pixels does. */
#define ROWS_A_PATCH 512

/* The rounds on pixels, after which only rows are left to try. */
#define PIXEL_ROUNDS 4

/* Pixels prove no narrower gap. They get a second round only in case there are few places. */
#define GAP_LEAST 1e-4
#define CHEAP_ROWS 0x1p24

/* Rows are left out where no shape holds this part of what the last shape adds. */
#define THRESHOLD_PART 0.8

typedef struct Rounds
{
    McStream *stream;
    McDetail first;
    int round;
    double rows;      /* that the digest is of */
    double threshold; /* for the next selection, or negative for every row */
    bool solved_points;
} Rounds;

/* Returns whether another round could do better, and otherwise sets the verdict. */
static bool
solve_points(Rounds *rounds, McVerdict *verdict)
{
    McStream *stream = rounds->stream;
    bool whole = stream->whole;
    double outside = stream->outside;
    McAnswer found = mc_place_points(stream->context, mc_stream_points(stream), stream->m, stream);

    mc_stream_drop_points(stream);
    mc_stream_recount(stream);

    const McAnswer *best = &stream->best;
    double margin = (uint64_t) stream->m == best->count ? best->shapes[best->count - 1].gain : 0;

    /* The third search on points is the last, and leaves nothing out. */
    rounds->threshold = rounds->solved_points ? -1 : fmin(THRESHOLD_PART * margin, outside / 2);
    rounds->solved_points = true;
    *verdict = found.proof.verdict == MC_PROVEN ? MC_TOO_CLOSE : found.proof.verdict;
    return !whole && (found.proof.verdict == MC_PROVEN || outside > margin);
}

/* Makes the next round's digest. Returns false if the search could not take it. */
static bool
read_more_detail(Rounds *rounds)
{
    McStream *stream = rounds->stream;
    McDetail first = rounds->first;
    int round = ++rounds->round;
    double rows = mc_stream_select(stream, rounds->threshold);
    size_t selected =
        (stream->selects ? &stream->selection : &stream->census.pixels)->patches.count;
    double patches =
        ldexp(fmax(FINER_PATCHES * (double) selected, (double) first.patches / FEW_PATCHES),
              2 * round - 2);
    double most_patches = fmin(ldexp((double) first.patches, round), (double) MC_PATCHES_MOST);
    bool narrow = mc_goal(stream->request->eps, 0).gap < GAP_LEAST;
    bool few = mc_is_forced(stream->context, MC_PASSES)
                   ? rows <= ldexp(2, 2 * round)
                   : rows <= fmax(ROWS_A_PATCH * fmin(patches, most_patches), narrow * CHEAP_ROWS);
    bool as_rows = few || round >= (narrow ? 2 : PIXEL_ROUNDS) || rounds->threshold < 0;

    /* A search on most of the rows is no quicker than one on them all, which needs no recount. */
    if (few && rows > 0.75 * (double) stream->signature.rows)
        rows = mc_stream_select(stream, -1);
    if (as_rows && rows > (double) MC_POINTS_MOST)
        return false;
    if (stream->selects)
        mc_note_use(stream->context, MC_SELECTION);
    rounds->rows = rows;
    mc_stream_digest(stream, (McDetail){as_rows ? UINT32_MAX : 0, first.places << 2 * round,
                                        (uint64_t) fmin(patches, most_patches), SHIFT_LEAST});
    return true;
}

static McDetail
first_detail(const McContext *context, const McRequest *request, int64_t m)
{
    McDetail detail = mc_is_forced(context, MC_PASSES) ? tiny_detail : usual_detail;
    double patches = (double) detail.patches;

    detail.patches =
        (uint64_t) fmin(fmax(patches, PATCHES_A_SHAPE * (double) m), PATCHES_FACTOR_MOST * patches);

    /* The other methods are defined on the points themselves. */
    if (request->method != MC_METHOD_AUTO)
        detail.rows = UINT32_MAX;
    return detail;
}

static McVerdict
take_rounds(Rounds *rounds)
{
    McStream *stream = rounds->stream;
    McContext *context = stream->context;
    double left = mc_work_allowed(stream->request->effort, (double) stream->signature.rows);
    McVerdict verdict = MC_PROVEN;

    while (!mc_stream_is_proven(stream))
    {
        mc_work_settle(context, 0);
        context->work_limit = UINT64_MAX;
        if (stream->form == MC_FORM_PIXELS)
            rounds->threshold = THRESHOLD_PART * mc_pixel_round(stream, rounds->rows);
        else if (!solve_points(rounds, &verdict))
            return verdict;
        if (mc_stream_is_proven(stream))
            break;
        left -= (double) context->work;
        if (left <= 0 || !read_more_detail(rounds))
        {
            mc_stream_recount(stream);
            return left <= 0 ? MC_OUT_OF_WORK : MC_TOO_MANY;
        }
    }
    return MC_PROVEN;
}

static McAnswer
place_in_passes(McContext *context, const McRequest *request, McRowSource *source, int64_t m)
{
    const char *hint = context->memory_hint;
    Rounds rounds = {.first = first_detail(context, request, m)};

    context->memory_hint = MC_PASSES_HINT;
    context->progress_held = true;
    rounds.stream = mc_stream_open(context, request, source, m, rounds.first);
    rounds.rows = (double) rounds.stream->signature.rows;
    mc_note_use(context, MC_PASSES);

    McVerdict verdict = take_rounds(&rounds);

    context->memory_hint = hint;
    context->progress_held = false;
    return mc_stream_close(rounds.stream, verdict);
}

McAnswer
mc_place(McContext *context, const McRequest *request, int64_t m)
{
    McRowSource array = mc_source_of_view(&request->points);

    mc_check_count(context, "m", m);
    if (request->source)
        return place_in_passes(context, request, request->source, m);
    if (request->points.extents || request->method != MC_METHOD_AUTO ||
        !mc_wants(context, MC_PASSES, request->points.count > MC_DIRECT_ROWS))
        return mc_place_points(context, request, m, NULL);
    return place_in_passes(context, request, &array, m);
}
