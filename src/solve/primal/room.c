/*
 * room.c
 *    Alternating projections: the shapes are pushed to where the rules allow them, and drawn back
 *    over their points, in turn.
 *
 * Plain projections crawl along two boundaries that meet at a small angle. So the shapes are first
 * drawn well over their points, which converges quickly on the deepest place that the rules allow.
 * That margin then shrinks to nothing, which leaves the exact touches. If they nearly fit, they are
 * last pushed much too far instead, which converges on the farthest apart that their points allow.
 */
#include "solve/primal/room.h"

#include "solve/primal/pushing.h"

/* The first margin, as a part of the shape's thickness, and the rounds that it gets. */
#define FIRST_MARGIN 0.4
#define FIRST_ROUNDS 20

/* Each later margin is this part of the last. */
#define MARGIN_FACTOR 0.25
#define MARGINS 8
#define ROUNDS_A_MARGIN 5

/* With no margin, the rounds go on while they leave less than this part of the last shortfall. */
#define LAST_ROUNDS 200
#define PROGRESS 0.97

/* The shapes have no room if they stay this many margins off their points. */
#define HOPELESS_MARGINS 3

/* After a miss of under so many cells, the shapes are pushed so many cells too far, so often. */
#define NEAR_MISS 0.05
#define SPREADING_PUSH 1
#define SPREADING_ROUNDS 40

/* A shape is drawn across so many sides in a round. */
#define DRAWS 3

/* Every other round pushes this much further, which frees a chain of shapes sooner. */
#define OVERSHOOT 1.3

/* A little under what an outline may grow by. */
#define HELD_SLACKS (0.9 * MC_GROWTH_SLACKS)

typedef struct Room
{
    const McOracle *oracle;
    McMovable *shapes;
    size_t count;
    const McSiteIndex *others;
    McSites near;
} Room;

/* The side that a row is farthest outside, or least inside. Its limit is that margin, in cells. */
static McLine
tightest_side(const McOracle *oracle, const McMovable *movable, const McProjection *projection,
              size_t *row)
{
    const McShape *shape = oracle->shape;
    McLine tightest = {.limit = INFINITY};

    for (size_t i = 0; i < movable->count; i++)
    {
        size_t lines = shape->geometry->lines(shape, projection, (McSquare){0, 0, 0},
                                              movable->rows[i], MC_INSIDE, oracle->lines);

        for (size_t j = 0; j < lines; j++)
            if (oracle->lines[j].limit < tightest.limit)
            {
                tightest = oracle->lines[j];
                *row = movable->rows[i];
            }
        mc_work(shape->context, 30 + 5 * lines);
    }
    return tightest;
}

bool
mc_holds(const McOracle *oracle, const McMovable *shape)
{
    size_t row;
    McLine side = tightest_side(oracle, shape, &(McProjection){.home = shape->site.center}, &row);

    return side.limit + HELD_SLACKS * side.slack >= 0;
}

/* Gives a shape's rows a margin, one side at a time. Returns how far one was outside. */
static double
draw_over_rows(const McOracle *oracle, McMovable *movable, double margin)
{
    const McShape *shape = oracle->shape;
    double shortfall = 0;

    for (int draw = 0; draw < DRAWS; draw++)
    {
        McProjection projection = mc_projection_of_site(shape, &movable->site);
        size_t row = 0;
        McLine side = tightest_side(oracle, movable, &projection, &row);

        shortfall = draw == 0 ? fmax(-side.limit, 0) : shortfall;
        if (side.limit + side.slack / 2 >= (movable->disturbed ? margin : 0))
            break;

        /* On the Earth only a square has a direction. */
        if (shape->frame.dimensions == 3)
        {
            (void) shape->geometry->lines(shape, &projection, (McSquare){0, 0, 1e-4}, row,
                                          MC_INSIDE, oracle->lines);
            side = oracle->lines[0];
        }

        double square = side.x * side.x + side.y * side.y;
        double step = square > 0 ? (side.limit - margin) / square : 0;

        movable->site = mc_projection_site(shape, &projection, step * side.x, step * side.y);
        movable->disturbed = true;
    }
    return shortfall;
}

/* Two that clash share the move. Returns false if one of them is lost. */
static bool
push(Room *room, McPush how)
{
    const McRules *rules = room->oracle->allowed.rules;
    const McSpacing *spacing = rules->spacing;
    McPush half = {how.part / 2, how.beyond};

    for (McMovable *own = room->shapes; own < room->shapes + room->count; own++)
    {
        McVertex before = own->site.center;

        for (McMovable *other = own + 1; spacing && other < room->shapes + room->count; other++)
        {
            if (!mc_spacing_clash(spacing, &own->site, &other->site))
                continue;

            McSite first = own->site;

            own->site = mc_push_away(spacing, &own->site, &other->site, half);
            other->site = mc_push_away(
                spacing, &other->site,
                mc_square_between(first.at, other->site.at) > 0 ? &first : &own->site, half);
            other->disturbed = true;
        }
        if (!mc_site_is_mapped(&own->site))
            return false;
        room->near.count = 0;
        mc_site_index_near(&rules->existing, own->site.at, 0, &room->near);
        mc_site_index_near(room->others, own->site.at, 0, &room->near);
        for (size_t i = 0; i < room->near.count; i++)
            if (mc_spacing_clash(spacing, &own->site, &room->near.sites[i]))
                own->site = mc_push_away(spacing, &own->site, &room->near.sites[i], how);
        if (!mc_site_is_mapped(&own->site) || !mc_push_into_regions(&rules->regions, &own->site))
            return false;
        own->disturbed |= own->site.center.x != before.x || own->site.center.y != before.y;
    }
    return true;
}

static bool
is_settled(const Room *room)
{
    McRules *rules = room->oracle->allowed.rules;

    for (const McMovable *own = room->shapes; own < room->shapes + room->count; own++)
    {
        for (const McMovable *other = room->shapes; rules->spacing && other < own; other++)
            if (mc_spacing_clash(rules->spacing, &own->site, &other->site))
                return false;
        if (!mc_holds(room->oracle, own) || !mc_rules_admit(rules, &own->site, room->others))
            return false;
    }
    return true;
}

/* Returns how far a row was outside its shape in the last round: 0 if settled, infinite if lost. */
static double
take_rounds(Room *room, double margin, double beyond, int rounds)
{
    double shortfall = INFINITY;

    for (int round = 0; round < rounds; round++)
    {
        double before = shortfall;

        if (!push(room, (McPush){round % 2 && margin > 0 ? OVERSHOOT : 1, beyond}))
            return INFINITY;
        if (is_settled(room))
            return 0;
        shortfall = DBL_MIN;
        for (size_t i = 0; i < room->count; i++)
            shortfall = fmax(shortfall, draw_over_rows(room->oracle, &room->shapes[i], margin));
        if (is_settled(room))
            return 0;
        if (margin + beyond == 0 && round >= ROUNDS_A_MARGIN && shortfall > PROGRESS * before)
            break;
    }
    return shortfall;
}

bool
mc_find_room(const McOracle *oracle, McMovable *shapes, size_t count, const McSiteIndex *others)
{
    Room room = {oracle, shapes, count, others, {0}};
    double margin = FIRST_MARGIN * oracle->shape->thickness;
    double shortfall = take_rounds(&room, margin, 0, FIRST_ROUNDS);

    for (int level = 1; level <= MARGINS && shortfall > 0 && shortfall < HOPELESS_MARGINS * margin;
         level++)
    {
        margin *= MARGIN_FACTOR;
        shortfall = level < MARGINS ? take_rounds(&room, margin, 0, ROUNDS_A_MARGIN)
                                    : take_rounds(&room, 0, 0, LAST_ROUNDS);
    }
    if (shortfall > 0 && shortfall < NEAR_MISS && oracle->allowed.rules->spacing)
        shortfall = take_rounds(&room, 0, SPREADING_PUSH, SPREADING_ROUNDS);
    mc_release(oracle->context, room.near.sites);
    return shortfall == 0;
}
