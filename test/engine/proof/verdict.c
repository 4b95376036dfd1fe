/*
 * verdict.c
 *    What the verdict refuses to report.
 */
#include <string.h>

#include "check.h"
#include "stage.h"

static void
report_false_bound(McContext *context, void *argument)
{
    Stage *stage = argument;

    (void) context;
    (void) mc_record_judge(stage->record, &stage->instance->terms, 1);
}

static void
test_a_bound_below_the_recount_is_an_internal_error(void)
{
    const McPoint points[] = {{0, 0, 3}, {0.5, 0, 4}};
    McRequest request = stage_request(points, 2, unit_box, 0);
    Stage stage;

    stage_open(&stage, &request, 1);
    mc_search_run(stage.call.search, 1, stage.instance->terms.goal, UINT64_MAX);
    ((int64_t *) stage.record->bounds)[1] = stage.grid->exact.weights[1];
    CHECK(host_try(&stage.host, report_false_bound, &stage) == HOST_FAILED);
    CHECK(stage.host.fault == MC_FAULT_INTERNAL);
    CHECK(strcmp(stage.host.message, "the shapes cover 7, but the upper bound is 4") == 0);
    stage_close(&stage);
}

static void
ask_for_two(McContext *context, void *argument)
{
    Stage *stage = argument;

    (void) context;
    (void) mc_record_create(stage->problem, 2, NULL);
}

static void
test_a_record_refuses_more_shapes_than_tiles_were_dropped_for(void)
{
    const McPoint points[] = {{0, 0, 3}, {10, 0, 4}, {20, 0, 5}};
    McRequest request = stage_request(points, 3, unit_box, 0);
    Stage stage;

    stage_open(&stage, &request, 1);
    CHECK(host_try(&stage.host, ask_for_two, &stage) == HOST_FAILED);
    CHECK(strcmp(stage.host.message, "tiles that 2 shapes may need were left out") == 0);
    (void) host_close(&stage.host);
}

int
main(void)
{
    RUN(test_a_bound_below_the_recount_is_an_internal_error);
    RUN(test_a_record_refuses_more_shapes_than_tiles_were_dropped_for);
    return check_finish();
}
