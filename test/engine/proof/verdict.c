/*
 * verdict.c
 *    What the verdict refuses to report.
 */
#include <string.h>

#include "check.h"
#include "proof/verdict.h"
#include "stage.h"

static void
report_false_bound(McContext *context, void *argument)
{
    Stage *stage = argument;

    (void) context;
    (void) mc_judge_entry(stage->instance, stage->record, 1, NULL);
}

static void
test_a_bound_below_the_recount_is_an_internal_error(void)
{
    const McPoint points[] = {{0, 0, 3}, {0.5, 0, 4}};
    McRequest request = stage_request(points, 2, unit_box, 0);
    Stage stage;

    stage_open(&stage, &request, 1);
    mc_scheduler_run(stage.call.scheduler, 1, stage.instance->terms.goal, UINT64_MAX);
    ((int64_t *) stage.record->bounds)[1] = stage.grid->exact.weights[1];
    CHECK(host_try(&stage.host, report_false_bound, &stage) == HOST_FAILED);
    CHECK(stage.host.fault == MC_FAULT_INTERNAL);
    CHECK(strcmp(stage.host.message, "the shapes cover 7, but the upper bound is 4") == 0);
    stage_close(&stage);
}

int
main(void)
{
    RUN(test_a_bound_below_the_recount_is_an_internal_error);
    return check_finish();
}
