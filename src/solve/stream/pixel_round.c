/*
 * pixel_round.c
 *    Sharing the gap that eps allows between the sketch, the size of the subpixels and the pricing.
 *
 * The *spare* is the part by which the price may rise before the bound no longer proves the
 * placement. Touching subpixels uses some of it, and the more is left, the quicker the pricing.
 */
#include "solve/stream/pixel_round.h"

#include "solve/stream/sketch.h"

/* The middles of pixels that are over a quarter of a shape wide are no guide to a proof. */
#define SHIFT_MOST (MC_STEP_BITS - 2)

/* On towns, the first pixels prove no narrower gap for several shapes. It falls with their side. */
#define FIRST_GAP_LEAST 0.03

/* A sketch is made to leave room for pixels that are split twice. */
#define USUAL_SPLIT 2

/* It leaves so many times that room, since the rows' own lumps are not known yet. */
#define CAUTION 1.3

/* The work that a sketch may take: about what a search on the rows themselves would. */
#define SKETCH_WORK 1e8
#define SKETCH_WORK_A_ROW 50
#define SKETCH_WORK_A_SHAPE 1e6

/* So few subpixels are cheap. More than so many for each row cost more than the rows would. */
#define CHEAP_SUBPIXELS 0x1p19
#define SUBPIXELS_A_ROW 4

/* Pixels are split if a shape over them is charged more than the price and this part of the spare.
 */
#define SPLITTING_PART 0.5

/* A repair lowers a shape to the price and this part of what the floor is above it. */
#define REPAIRED_PART 0.75

typedef struct Round
{
    McStream *stream;
    double rows, gap;
    int shift;
    bool forced; /* tests try every step on inputs far too small for it */
    McSketch sketch;
} Round;

/* About the part that touching pixels of this shift adds to what a shape holds of even weight. */
static double
loss_at(const Round *round, int shift)
{
    return ldexp(round->stream->frame.frame.round ? 2.4 : 2, shift - MC_STEP_BITS);
}

static int64_t
whole(double weight)
{
    return (int64_t) fmax(fmin(weight, (double) MC_HUGE), 0);
}

/* The highest bound that proves the placement, once that has been recounted. */
static double
need_of(const Round *round)
{
    return (1 + round->gap) *
           ldexp(mc_sum_value(&round->stream->added), round->stream->raster.scale);
}

/* What the price may rise by. */
static double
room_of(const Round *round)
{
    return (need_of(round) - (double) mc_pixel_bound_rest(round->stream->pixels)) /
               (double) round->stream->m -
           round->sketch.price;
}

/* The higher the floor, the quicker the pricing, but the less is left to pay for repairs. */
static void
price_subpixels(const Round *round)
{
    static const double parts[] = {0.85, 0.6};
    McStream *stream = round->stream;
    double price = round->sketch.price;

    for (size_t i = 0; i < sizeof parts / sizeof *parts && !mc_stream_is_proven(stream); i++)
    {
        double room = room_of(round), rise = parts[i] * room;

        if (room <= 0)
            return;

        /* It gives up once repairs have taken what even the lower floor would leave. */
        McPixelPricing pricing = {
            whole(price + rise), room / (price + room) / 4, whole(price + REPAIRED_PART * rise),
            whole(need_of(round) - (double) stream->m * (price + parts[1] * rise))};

        if (!mc_stream_price(stream, pricing))
            return;
    }
}

/*
 * Splits the pixels that a shape above the floor may touch, so many times or more. Returns how many
 * times that was, or 0 if the subpixels would be too many.
 */
static int
split_pixels(const Round *round, double floor, int split)
{
    McStream *stream = round->stream;
    int most = MC_MIN(MC_SPLIT_MOST, round->shift);
    double count = 0, cheap = round->forced ? 0x1p10 : CHEAP_SUBPIXELS;
    int64_t unused;

    mc_stream_set_multipliers(stream, round->sketch.fractions);
    (void) mc_stream_price(stream, (McPixelPricing){.floor = whole(floor), .tolerance = 1});

    bool *chosen = mc_pixel_bound_choose(stream->pixels, whole(floor), &unused);

    for (size_t pixel = 0; pixel < stream->raster.pixels.count; pixel++)
        count += chosen[pixel];
    while (split < most && ldexp(count, 2 * split + 2) <= cheap)
        split++;
    if (split > most ||
        ldexp(count, 2 * split) >
            fmin(fmax(SUBPIXELS_A_ROW * round->rows, 4 * cheap), (double) MC_SUBPIXELS_MOST))
        split = 0;
    else
    {
        mc_note_use(stream->context, MC_SUBPIXELS);
        mc_stream_split(stream, chosen, split);
    }
    mc_release(stream->context, chosen);
    return split;
}

/* A proof that fails by little is tried once more, with subpixels half as wide. */
static void
prove(const Round *round)
{
    McStream *stream = round->stream;
    const McSketch *sketch = &round->sketch;
    double spare =
        ((1 + round->gap) * sketch->covered - sketch->bound) / ((double) stream->m * sketch->price);
    int split = USUAL_SPLIT;

    if (round->forced)
        spare = fmax(spare, round->gap);
    for (int tries = 0; tries < 2 && spare > 0 && !mc_stream_is_proven(stream); tries++)
    {
        while (split <= MC_SPLIT_MOST &&
               loss_at(round, round->shift - split) > spare + sketch->lumps)
            split++;
        split = split_pixels(round, sketch->price * (1 + SPLITTING_PART * spare), split);
        if (split++ == 0)
            return;
        spare = room_of(round) / sketch->price;
        price_subpixels(round);
    }
}

static bool
can_prove(const Round *round)
{
    const McStream *stream = round->stream;

    /* A pixel that is larger than the census's may have rows that were not selected. */
    if (!stream->whole && round->shift > stream->census.pixels.shift)
        return false;
    if (round->forced)
        return round->shift <= MC_STEP_BITS + 1;
    return round->shift <= SHIFT_MOST &&
           round->gap > (stream->m == 1
                             ? loss_at(round, round->shift - MC_SPLIT_MOST)
                             : ldexp(FIRST_GAP_LEAST, MC_MIN(round->shift - MC_FIRST_SHIFT, 0)));
}

double
mc_pixel_round(McStream *stream, double rows)
{
    McContext *context = stream->context;
    Round round = {stream, rows, mc_goal(stream->request->eps, 0).gap, stream->raster.pixels.shift,
                   .forced = mc_is_forced(context, MC_PASSES)};
    bool proving = can_prove(&round);
    double allowance =
        (round.forced ? 0 : SKETCH_WORK) + SKETCH_WORK_A_ROW * rows +
        SKETCH_WORK_A_SHAPE * fmin((double) stream->m, rows) / (round.forced ? 20 : 1);

    /* Otherwise the sketch only has to show which rows can matter. */
    round.sketch = mc_sketch(stream, proving ? round.gap : 1,
                             CAUTION * loss_at(&round, round.shift - USUAL_SPLIT),
                             proving ? (uint64_t) allowance : 0);
    mc_note_step(context, MC_STEP_SKETCH, context->work, 0, 0);
    if ((1 + round.gap) * round.sketch.covered >= ldexp(stream->bound, stream->raster.scale))
        mc_stream_recount(stream);
    if (proving && round.sketch.price > 0 && !mc_stream_is_proven(stream))
        prove(&round);
    mc_release(context, round.sketch.fractions);
    return ldexp(fmin(round.sketch.margin, round.sketch.price), -stream->raster.scale);
}
