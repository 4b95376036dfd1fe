/*
 * stream.c
 *    Running passes, and taking in what they and the searches find.
 *
 * Every weight in a digest is rounded up, so a bound for a digest is one for its rows. That needs
 * each pass to see the rows that the first one saw, which their signatures confirm.
 */
#define MC_TRUSTED
#include "proof/stream/stream.h"

#include "base/digits.h"
#include "points/summary.h"
#include "proof/stream/ranking.h"

/*
 * The first pass cannot know the total. This scale suits a mean weight of a thousandth or more and
 * a total of up to 2e12. Any other input is read once more, at the scale that fits it.
 */
#define TRIAL_SCALE 20
#define MEAN_UNITS_LEAST 1024

/* Twice the rounding, in shape widths, at which mc_shape_create() refuses a row. */
#define NOISE_MOST 0.5

/* The oracle need only tell whether a tile is above the threshold. */
#define SELECTING_TOLERANCE 1

static double
weight_above(int scale, int64_t weight)
{
    return mc_weight_above(&(McTerms){.scale = scale}, weight);
}

/* One of the user's weights as a whole weight, rounded up. */
static int64_t
whole_above(int scale, double weight)
{
    return MC_MIN((int64_t) mc_whole_weight(mc_scaling_for(scale), weight), MC_HUGE);
}

static double
sum_above(const McStream *stream, McSum sum)
{
    return mc_summary_weight_above(&(McSummary){.weight = sum, .rows = stream->signature.rows});
}

static void
report(const McStream *stream)
{
    stream->context->progress_covered = stream->built + mc_sum_value(&stream->added);
    stream->context->progress_bound = fmin(stream->built_at_most + stream->bound, stream->total);
}

static void
lower_bound(McStream *stream, double bound)
{
    stream->bound = fmin(stream->bound, bound);
    report(stream);
}

/* Takes over an answer's shapes. */
static bool
keep_if_better(McStream *stream, McAnswer answer, McSum added)
{
    bool better = mc_sum_value(&added) >= mc_sum_value(&stream->added);

    mc_release(stream->context, better ? stream->best.shapes : answer.shapes);
    if (better)
    {
        stream->best = answer;
        stream->added = added;
        stream->judged = false;
    }
    report(stream);
    return better;
}

static void
refuse_change(const McStream *stream)
{
    mc_fail(stream->context, MC_FAULT_CHANGED,
            "The rows must be the same each time that they are read. Store them in a table first, "
            "or use maxcov_collect.",
            "the rows changed between two passes over them");
}

/* Completes the plan, runs the pass and ranks the shapes that were waiting. */
static void
run_pass(McStream *stream, McPlan *plan, McPass *pass)
{
    McContext *context = stream->context;
    const McRequest *request = stream->request;
    McOutline *outlines = MC_NEW(context, McOutline, stream->offered.count);
    uint64_t work = context->work;

    for (size_t i = 0; i < stream->offered.count; i++)
        outlines[i] = stream->offered.shapes[i].outline;
    plan->hashes = stream->source->may_change;
    plan->lattice = stream->frame.lattice;
    plan->shape = request->shape;
    plan->existing = request->existing;
    plan->existing_count = request->existing_count;
    plan->outlines = outlines;
    plan->outline_count = stream->offered.count;
    mc_pass_init(pass, context, plan);
    stream->source->scan(stream->source, pass);
    if (!plan->surveys && (pass->signature.rows != stream->signature.rows ||
                           pass->signature.hash != stream->signature.hash))
        refuse_change(stream);
    if (stream->offered.count > 0)
    {
        McSum added;
        McAnswer ranked = mc_rank_shapes(&pass->faces, stream->offered.shapes, stream->built,
                                         stream->total, &added);

        (void) keep_if_better(stream, ranked, added);
    }
    mc_release(context, stream->offered.shapes);
    mc_release(context, outlines);
    stream->offered = (McAnswer){0};

    /* The true work depends on the order of the rows, and on who read them. */
    mc_work_settle(context, work);
    mc_note_step(context, MC_STEP_PASS, pass->signature.rows * MC_PASS_WORK, 0, 0);
}

static void
take_digest(McStream *stream, McPass *pass)
{
    stream->form = pass->digest.form;
    if (stream->form == MC_FORM_PIXELS)
        stream->raster = mc_digest_take_raster(&pass->digest);
    else
        stream->digest.points = mc_digest_take_view(&pass->digest);
    mc_pass_release(pass);
}

/* Fails as a search on the rows would, without first keeping them. */
static void
check_extent(const McStream *stream)
{
    McExtent extent = stream->extent;
    McVertex farthest = {fmax(-extent.low_x, extent.high_x), fmax(-extent.low_y, extent.high_y)};

    if (mc_frame_noise(&stream->frame.frame, farthest) > NOISE_MOST)
        mc_fail(stream->context, MC_FAULT_RANGE, "Use a larger shape, or leave out the far points.",
                "a shape %g wide is too small to represent at points that reach from (%s,%s) to "
                "(%s,%s)",
                mc_frame_width(&stream->frame.frame) / stream->frame.zoom, MC_DIGITS(extent.low_x),
                MC_DIGITS(extent.low_y), MC_DIGITS(extent.high_x), MC_DIGITS(extent.high_y));
}

static bool
is_within_lattice(const McStream *stream)
{
    McExtent extent = stream->extent;
    double x = fmax(-extent.low_x, extent.high_x), y = fmax(-extent.low_y, extent.high_y);
    const double(*forward)[2] = stream->frame.lattice.forward;

    return fabs(forward[0][0]) * x + fabs(forward[0][1]) * y < MC_LATTICE_REACH &&
           fabs(forward[1][0]) * x + fabs(forward[1][1]) * y < MC_LATTICE_REACH;
}

static bool
can_price(const McStream *stream)
{
    return stream->form != MC_FORM_PIXELS ||
           (stream->has_lattice && mc_pixels_fit(&stream->frame, stream->raster.pixels.shift));
}

static void
survey(McStream *stream, McDetail detail)
{
    McPlan plan = {.surveys = true, .scale = TRIAL_SCALE, .detail = detail};
    McPass pass;

    run_pass(stream, &plan, &pass);

    McSum built = pass.faces.sums[MC_FACE_EXISTING], total = built;

    mc_sum_merge(&total, &pass.remaining);
    stream->signature = pass.signature;
    stream->extent = pass.extent;
    stream->total = mc_sum_value(&total);
    stream->built = mc_sum_value(&built);
    stream->built_at_most = sum_above(stream, built);
    stream->remaining = sum_above(stream, pass.remaining);
    if (isinf(sum_above(stream, total)))
        mc_fail(stream->context, MC_FAULT_RANGE, "Divide all the weights by a constant.",
                "the sum of the weights overflows: it is over %g", DBL_MAX);
    stream->bound = stream->m > 0 ? stream->remaining : 0;
    report(stream);
    take_digest(stream, &pass);
}

/* Leaves the stream with no digest. */
static void
drop_digest(McStream *stream)
{
    if (stream->pixels)
        mc_pixel_bound_destroy(stream->pixels);
    stream->pixels = NULL;
    mc_stream_drop_points(stream);
    if (stream->raster.weights != stream->census.weights)
        mc_raster_release(stream->context, &stream->raster);
    stream->raster = (McRaster){0};
    stream->form = MC_FORM_ROWS;
    stream->whole = false;
    stream->outside = DBL_MAX;
}

McStream *
mc_stream_open(McContext *context, const McRequest *request, McRowSource *source, int64_t m,
               McDetail detail)
{
    McStream *stream = MC_NEW(context, McStream, 1);

    mc_check_request(context, request);
    *stream = (McStream){
        context,       request,           source, m, mc_pixel_frame(context, &request->shape),
        .whole = true, .digest = *request};
    stream->digest.source = NULL;
    stream->digest.points = (McView){0};

    /* No digest has a row that an existing shape covers, so only a spacing needs those shapes. */
    if (request->rules.min_distance == 0 && !request->rules.disjoint)
        stream->digest.existing_count = 0;
    survey(stream, detail);
    stream->has_lattice = is_within_lattice(stream);
    if (stream->form != MC_FORM_PIXELS)
        return stream;
    check_extent(stream);

    double units = ldexp(stream->remaining, TRIAL_SCALE);

    if (!can_price(stream) || units >= 0x1p61 ||
        units < MEAN_UNITS_LEAST * (double) stream->signature.rows)
        mc_stream_digest(stream, detail);
    stream->census = stream->raster;
    return stream;
}

static McProof
judge(const McStream *stream, McVerdict shortfall)
{
    double added = mc_sum_value(&stream->added), eps = stream->request->eps;
    int scale = mc_scale_for(fmax(stream->bound, added));
    McTerms terms = {.context = stream->context,
                     .eps = eps,
                     .goal = mc_goal(eps, 0),
                     .scale = scale,
                     .total = stream->total,
                     .built = stream->built,
                     .built_at_most = stream->built_at_most,
                     .spent = shortfall,
                     .stalled = shortfall};

    if (stream->judged)
        return stream->best.proof;
    return mc_judge(&terms, (int64_t) ldexp(added, scale), whole_above(scale, stream->bound),
                    &stream->added);
}

bool
mc_stream_is_proven(const McStream *stream)
{
    return judge(stream, MC_OUT_OF_WORK).verdict == MC_PROVEN;
}

McAnswer
mc_stream_close(McStream *stream, McVerdict shortfall)
{
    McContext *context = stream->context;
    McAnswer answer = stream->best;

    answer.proof = judge(stream, shortfall);
    answer.total_weight = stream->total;
    drop_digest(stream);
    mc_raster_release(context, &stream->census);
    mc_pixel_set_release(context, &stream->selection);
    mc_release(context, stream->offered.shapes);
    mc_release(context, stream);
    return answer;
}

const McRequest *
mc_stream_points(McStream *stream)
{
    const McRaster *raster = &stream->raster;

    if (stream->form != MC_FORM_PIXELS)
        return &stream->digest;

    McPoint *points = MC_NEW(stream->context, McPoint, raster->pixels.count);
    double pole = stream->request->shape.kind == MC_CAP ? 90 : INFINITY, total = 0;

    /* Their weights are the raster's whole ones, which no total can overflow. */
    MC_EACH_PIXEL (patch, place, pixel, &raster->pixels)
    {
        McVertex middle = mc_pixel_middle(
            &stream->frame, mc_pixel_at(raster->pixels.patches.addresses[patch], (unsigned) place),
            raster->pixels.shift);

        points[pixel] = (McPoint){middle.x, MC_MAX(MC_MIN(middle.y, pole), -pole),
                                  (double) raster->weights[pixel]};
        total += points[pixel].weight;
        mc_work_at(stream->context, pixel, 5);
    }
    mc_stream_drop_points(stream);
    stream->digest.points = (McView){raster->pixels.count, points, .total_weight = total};
    return &stream->digest;
}

void
mc_stream_drop_points(McStream *stream)
{
    const McView *view = stream->source->view;

    if (!view || stream->digest.points.points != view->points)
        mc_release(stream->context, (void *) stream->digest.points.points);
    stream->digest.points = (McView){0};
    if (stream->form != MC_FORM_PIXELS)
    {
        stream->whole = false;
        stream->outside = DBL_MAX;
    }
}

/* The record's bound, for any number of its shapes being outside the digest. */
static double
bound_of(const McStream *stream, const McTerms *terms, const McRecord *record)
{
    size_t m = (size_t) MC_MIN((uint64_t) stream->m, SIZE_MAX), inside = MC_MIN(m, record->most);
    int64_t outside = MC_MAX(whole_above(terms->scale, stream->outside), record->pruned);
    int64_t bound = mc_record_bound(record, m);

    /* The entries leave out the pruned tiles, so a shape outside may be in one of those too. */
    for (size_t k = 0; stream->outside > 0 && k <= inside; k++)
        bound = MC_MAX(bound, mc_add_times(record->bounds[k], m - k, outside));
    if (bound == MC_HUGE)
        return INFINITY;
    return terms->built_at_most == 0
               ? mc_weight_above(terms, bound)
               : nextafter(mc_weight_above(terms, bound) + terms->built_at_most, INFINITY);
}

McVerdict
mc_stream_offer(McStream *stream, McInstance *instance, const McRecord *record)
{
    if (instance->request != &stream->digest || record->problem != &instance->problem)
        MC_FAIL_INTERNAL(stream->context, "a record is not for the stream's digest");

    McAnswer answer = mc_answer(instance, record, (size_t) stream->m);
    McSum added = {0};

    if (stream->form != MC_FORM_PIXELS)
        lower_bound(stream, bound_of(stream, &instance->terms, record));
    mc_release(stream->context, stream->offered.shapes);
    stream->offered = (McAnswer){0};
    if (stream->form != MC_FORM_ROWS || !stream->whole || stream->request->existing_count > 0)
    {
        stream->offered = answer;
        return answer.proof.verdict;
    }

    /* The search has counted every row for itself. */
    mc_sum_add(&added, answer.proof.covered);
    if (keep_if_better(stream, answer, added))
        stream->judged = answer.proof.verdict == MC_PROVEN;
    return answer.proof.verdict;
}

void
mc_stream_recount(McStream *stream)
{
    McPlan plan = {.selects = true, .split = 1};
    McPass pass;

    if (stream->offered.count == 0)
        return;
    run_pass(stream, &plan, &pass);
    mc_pass_release(&pass);
}

void
mc_stream_set_multipliers(McStream *stream, const float *fractions)
{
    if (stream->form != MC_FORM_PIXELS)
        MC_FAIL_INTERNAL(stream->context, "only pixels can be given multipliers");
    if (stream->pixels)
        mc_pixel_bound_destroy(stream->pixels);
    stream->pixels = mc_pixel_bound_create(stream->context, stream->request, &stream->frame,
                                           &stream->raster, &stream->extent, fractions);
}

bool
mc_stream_price(McStream *stream, McPixelPricing pricing)
{
    int scale = stream->raster.scale;
    uint64_t before = stream->context->work;
    double old = stream->bound;

    bool finished = mc_pixel_bound_price(stream->pixels, pricing);
    int64_t bound =
        mc_pixel_bound_value(stream->pixels, stream->m, whole_above(scale, stream->outside));

    if (bound < MC_HUGE)
        lower_bound(stream, weight_above(scale, bound));
    mc_note_step(stream->context, MC_STEP_PIXEL_BOUND, stream->context->work - before, 0,
                 old - stream->bound);
    return finished;
}

void
mc_stream_split(McStream *stream, const bool *chosen, int split)
{
    McContext *context = stream->context;
    McPlan plan = {.scale = stream->raster.scale,
                   .selects = true,
                   .selection = mc_pixel_subset(context, &stream->raster.pixels, chosen),
                   .split = split};
    McPass pass;

    if (split < 1 || split > MC_MIN(MC_SPLIT_MOST, plan.selection.shift) ||
        plan.selection.count > MC_SUBPIXELS_MOST >> 2 * split ||
        (!stream->whole && plan.selection.shift > stream->census.pixels.shift))
        MC_FAIL_INTERNAL(context, "the pixels cannot be split %d times", split);
    run_pass(stream, &plan, &pass);
    if (!mc_pixel_bound_split(stream->pixels, chosen, split, mc_pass_subpixels(&pass)))
        refuse_change(stream);
    pass.subpixels = NULL;
    mc_pass_release(&pass);
    mc_pixel_set_release(context, &plan.selection);
}

double
mc_stream_select(McStream *stream, double threshold)
{
    McContext *context = stream->context;
    const McRaster *census = &stream->census;

    drop_digest(stream);
    mc_pixel_set_release(context, &stream->selection);
    stream->selects = threshold >= 0 && census->weights;
    if (!stream->selects)
        return (double) stream->signature.rows;

    /* With all of each weight as its multiplier, a shape is charged at least what it holds. */
    McPixelBound *pixels = mc_pixel_bound_create(context, stream->request, &stream->frame, census,
                                                 &stream->extent, NULL);
    int64_t floor = whole_above(census->scale, threshold), outside, weight = 0;
    double rows = 0;

    (void) mc_pixel_bound_price(pixels, (McPixelPricing){floor, .tolerance = SELECTING_TOLERANCE});

    bool *chosen = mc_pixel_bound_choose(pixels, floor, &outside);

    mc_pixel_bound_destroy(pixels);
    MC_EACH_PIXEL (patch, place, pixel, &census->pixels)
    {
        (void) place;
        if (chosen[pixel])
        {
            weight += census->weights[pixel];
            rows +=
                census->rows[patch] / (double) mc_count_bits(census->pixels.members[patch].bits);
        }
        mc_work_at(context, pixel, 3);
    }
    stream->selection = mc_pixel_subset(context, &census->pixels, chosen);
    stream->selected_weight = fmin(weight_above(census->scale, weight), DBL_MAX);
    stream->selected_outside = fmin(weight_above(census->scale, outside), DBL_MAX);
    mc_release(context, chosen);
    return rows;
}

void
mc_stream_digest(McStream *stream, McDetail detail)
{
    const McView *view = stream->source->view;
    McPlan plan = {.scale =
                       mc_scale_for(stream->selects ? stream->selected_weight : stream->remaining),
                   .selects = stream->selects,
                   .selection = stream->selection,
                   .detail = detail};
    McPass pass;

    if (!stream->has_lattice)
        plan.detail.rows = UINT32_MAX;
    drop_digest(stream);
    if (view && !stream->selects && view->count <= plan.detail.rows &&
        !stream->request->existing_count)
        stream->digest.points = *view;
    else
    {
        run_pass(stream, &plan, &pass);
        take_digest(stream, &pass);
    }
    stream->whole = !stream->selects;
    stream->outside = stream->selects ? stream->selected_outside : 0;
    if (!can_price(stream))
        mc_stream_digest(stream, (McDetail){.rows = UINT32_MAX, .patches = MC_PATCHES_LEAST});
}
