/*
 * engine.c
 *    Runs the engine without a server, with one technique switched off, for the ablation.
 *
 *    engine                                                     lists the optional techniques
 *    engine FILE box|circle SIZE M EPS EFFORT [TECHNIQUE]       prints one line of figures
 *
 * The file holds x, y and weight as native doubles. The figures are seconds, work, the covered
 * weight, the bound, whether that proves eps, and then the names of the techniques that were used.
 */
#include "solve/engine.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define DESCRIBE(constant, name, optional) {name, optional},

static const struct
{
    const char *name;
    bool optional;
} techniques[] = {MC_EACH_TECHNIQUE(DESCRIBE)};

static __attribute__((noreturn)) void
die(const char *message)
{
    fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

static void *
resize(McContext *context, void *block, size_t bytes)
{
    (void) context;
    block = realloc(block, bytes);
    if (!block)
        die("out of memory");
    return block;
}

static void
release(McContext *context, void *block)
{
    (void) context;
    free(block);
}

static void
ignore_poll(McContext *context)
{
    (void) context;
}

static void
fail(McContext *context, McFault fault, const char *message, const char *hint)
{
    (void) context;
    (void) fault;
    (void) hint;
    die(message);
}

static McView
read_points(McContext *context, const char *path)
{
    FILE *file = fopen(path, "rb");
    McPoint *points = NULL, point;
    McView view = {0};
    size_t capacity = 0;

    if (!file)
        die("cannot open the points");
    while (fread(&point, sizeof point, 1, file) == 1)
    {
        MC_RESERVE(context, points, capacity, view.count + 1);
        points[view.count++] = point;
        view.total_weight += point.weight;
    }
    fclose(file);
    view.points = points;
    return view;
}

int
main(int count, char **arguments)
{
    static const McHost host = {
        .resize = resize, .release = release, .poll = ignore_poll, .fail = fail};
    McStatistics statistics = {0};
    McContext context = {.host = &host, .memory_limit = SIZE_MAX, .statistics = &statistics};

    for (int i = 0; i < MC_TECHNIQUE_COUNT; i++)
    {
        if (count == 1 && techniques[i].optional)
            puts(techniques[i].name);
        if (count > 7 && strcmp(arguments[7], techniques[i].name) == 0)
            context.disabled[i] = true;
    }
    if (count < 7)
        return count > 1;

    double size = strtod(arguments[3], NULL);
    McRequest request = {.points = read_points(&context, arguments[1]),
                         .shape = {.kind = strcmp(arguments[2], "box") == 0 ? MC_BOX : MC_CIRCLE,
                                   .width = size,
                                   .height = size,
                                   .radius = size},
                         .eps = strtod(arguments[5], NULL),
                         .effort = strtod(arguments[6], NULL)};
    clock_t start = clock();
    McProof proof = mc_place(&context, &request, strtoll(arguments[4], NULL, 10)).proof;

    printf("%.6f,%" PRIu64 ",%.17g,%.17g,%d", (double) (clock() - start) / CLOCKS_PER_SEC,
           context.work, proof.covered, proof.upper_bound, proof.verdict == MC_PROVEN);
    for (int i = 0; i < MC_TECHNIQUE_COUNT; i++)
        if (statistics.uses[i] > 0)
            printf(",%s", techniques[i].name);
    puts("");
    return 0;
}
