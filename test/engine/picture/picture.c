/*
 * picture.c
 *    Pictures of random scenes at every scale: sound, bounded, repeatable and free of leaks.
 */
#include "picture/picture.h"

#include <math.h>
#include <string.h>

#include "check.h"
#include "host.h"
#include "random.h"

#define MAX_POINTS 30
#define MAX_FIGURES 4
#define CORNERS 3

typedef struct Drawing
{
    McPoint points[MAX_POINTS];
    McFigure figures[MAX_FIGURES];
    McVertex corners[MAX_FIGURES][CORNERS];
    McRing rings[MAX_FIGURES];
    size_t served_by[MAX_POINTS];
    McRegion region;
    McExtent extent;
    McScene scene;
    char *document;
} Drawing;

static const McSpheroid earth = {6378137, 6356752};

static McVertex
scatter(Random *random, bool on_earth, McVertex middle, double spread)
{
    double x = random_real(random, -1, 1), y = random_real(random, -1, 1);

    if (on_earth)
        return mc_geodesic_travel(earth, middle, x * M_PI, fabs(y) * spread);
    return (McVertex){middle.x + x * spread, middle.y + y * spread};
}

static void
invent(Random *random, Drawing *drawing)
{
    static const double sizes[] = {0, 5e-324, 1e-300, 1e-9, 1, 1e3, 1e12, 1e300, 5e307};
    static const double metres[] = {0, 1e-7, 1, 1e3, 1e5, 3e6, 1e7};
    static const McVertex places[] = {{0, 0}, {180, -17}, {0, 90}, {-100, -89.9}, {10, 50}};
    static const double weights[] = {0, 5e-324, 1, 1, 7, 1e306};
    bool on_earth = random_integer(random, 0, 1);
    McVertex middle = RANDOM_ELEMENT(random, places);
    double spread = on_earth ? RANDOM_ELEMENT(random, metres) : RANDOM_ELEMENT(random, sizes);
    McScene *scene = &drawing->scene;

    if (!on_earth)
        middle = (McVertex){RANDOM_ELEMENT(random, sizes), -1};
    *scene = (McScene){.figures = drawing->figures, .on_earth = on_earth, .width = 600};
    scene->points.points = drawing->points;
    scene->points.count = scene->rows = random_integer(random, 1, MAX_POINTS);
    scene->figure_count = random_integer(random, 0, MAX_FIGURES);
    for (size_t i = 0; i < scene->points.count; i++)
    {
        McVertex place = scatter(random, on_earth, middle, spread);

        drawing->points[i] = (McPoint){place.x, place.y, RANDOM_ELEMENT(random, weights)};
        scene->points.total_weight += drawing->points[i].weight;
    }
    for (size_t i = 0; i < scene->figure_count; i++)
    {
        McFigure figure = {.number = i + 1, .vertices = drawing->corners[i], .earth = earth};

        figure.center = scatter(random, on_earth, middle, spread);
        figure.radius =
            on_earth ? fmin(RANDOM_ELEMENT(random, metres), 3e6) : RANDOM_ELEMENT(random, sizes);
        figure.vertex_count = random_integer(random, 0, 1) ? CORNERS : 0;
        for (int corner = 0; corner < CORNERS; corner++)
            drawing->corners[i][corner] = scatter(random, on_earth, figure.center, figure.radius);
        figure.existing = scene->existing_count > 0 || random_integer(random, 0, 2) == 0;
        scene->existing_count += figure.existing;
        drawing->figures[i] = figure;
        drawing->rings[i] = (McRing){CORNERS * (i + 1), i == 2};
    }
    drawing->region = (McRegion){drawing->corners[0], drawing->rings, scene->figure_count, 0};
    scene->region = random_integer(random, 0, 1) ? &drawing->region : NULL;
    scene->title = random_integer(random, 0, 1) ? "<\xc3\xa9\xf0\x9f\x8c\x8d\x7f>" : NULL;

    McVertex corner = scatter(random, on_earth, middle, spread);

    drawing->extent = (McExtent){fmin(corner.x, middle.x), fmin(corner.y, middle.y),
                                 fmax(corner.x, middle.x), fmax(corner.y, middle.y)};
    if (random_integer(random, 0, 1) && (corner.x != middle.x || corner.y != middle.y))
        scene->extent = &drawing->extent;
}

/* Turns the figures into named sites, which serve most of the points. */
static void
add_sites(Random *random, Drawing *drawing)
{
    McScene *scene = &drawing->scene;

    scene->has_sites = true;
    scene->has_shapes = random_integer(random, 0, 1);
    scene->served_by = drawing->served_by;
    for (size_t i = 0; i < scene->figure_count; i++)
    {
        drawing->figures[i].site = drawing->figures[i].center;
        drawing->figures[i].name = i % 2 ? "\xe5\xb8\x82<" : NULL;
    }
    for (size_t i = 0; i < scene->points.count; i++)
    {
        size_t site = random_integer(random, 0, MAX_FIGURES);

        drawing->served_by[i] = site < scene->figure_count ? site : MC_UNSERVED;
    }
}

static void
draw(McContext *context, void *argument)
{
    Drawing *drawing = argument;

    drawing->document = mc_picture(context, &drawing->scene);
}

static void
test_random_scenes(void)
{
    for (uint64_t seed = 1; seed <= check_setting("SCENES", 100); seed++)
    {
        Random random = {seed};
        Drawing drawing;
        TestHost host;

        host_open(&host);
        invent(&random, &drawing);

        char *first = mc_picture(&host.context, &drawing.scene);

        random_shuffle(&random, drawing.points, drawing.scene.points.count, sizeof(McPoint));

        char *second = mc_picture(&host.context, &drawing.scene);

        CHECK_THAT(!strstr(first, "nan") && !strstr(first, "inf"), "scene %d is not finite",
                   (int) seed);
        CHECK_THAT(strlen(first) < 150000, "scene %d is too long", (int) seed);
        CHECK_THAT(strcmp(first, second) == 0, "scene %d depends on order", (int) seed);
        mc_release(&host.context, first);
        mc_release(&host.context, second);

        add_sites(&random, &drawing);
        first = mc_picture(&host.context, &drawing.scene);
        CHECK_THAT(!strstr(first, "nan") && !strstr(first, "inf"), "map %d is not finite",
                   (int) seed);
        mc_release(&host.context, first);
        CHECK(host_close(&host) == 0);
    }
}

static void
test_each_allocation_failing(void)
{
    Random random = {1};
    Drawing drawing;
    HostOutcome outcome = HOST_OUT_OF_MEMORY;
    uint64_t allocation = 0;

    invent(&random, &drawing);
    add_sites(&random, &drawing);
    while (outcome == HOST_OUT_OF_MEMORY)
    {
        TestHost host;

        host_open(&host);
        host.failing_allocation = ++allocation;
        outcome = host_try(&host, draw, &drawing);
        host_close(&host);
    }
    CHECK(outcome == HOST_RETURNED && allocation > 1);
}

int
main(void)
{
    RUN(test_random_scenes);
    RUN(test_each_allocation_failing);
    return check_finish();
}
