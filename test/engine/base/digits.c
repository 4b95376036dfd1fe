/*
 * digits.c
 *    A number in a message can be told from the limit that it breaks.
 */
#include "base/digits.h"

#include <math.h>
#include <string.h>

#include "check.h"
#include "stage.h"

static void
test_digits_read_back(void)
{
    Random random = {1};

    CHECK(strcmp(MC_DIGITS(0.1), "0.1") == 0 && strcmp(MC_DIGITS(100), "100") == 0);
    CHECK(strcmp(MC_DIGITS(nextafter(1, 2)), "1.0000000000000002") == 0);
    CHECK(isnan(strtod(MC_DIGITS(NAN), NULL)));
    for (int i = 0; i < 2000; i++)
    {
        double value = ldexp(random_real(&random, -1, 1), random_integer(&random, -1070, 1023));

        CHECK(strtod(MC_DIGITS(value), NULL) == value);
    }
}

static void
place_one(McContext *context, void *request)
{
    (void) mc_place(context, request, 1);
}

static void
check_refusal(McRequest request, const char *number)
{
    TestHost host;

    host_open(&host);
    CHECK(host_try(&host, place_one, &request) == HOST_FAILED);
    CHECK_THAT(strstr(host.message, number), "%s is not in: %s", number, host.message);
    (void) host_close(&host);
}

static void
test_a_number_just_past_its_limit_is_printed_whole(void)
{
    const McTemplate cap = {MC_CAP, .radius = 500, .equatorial_radius = 6378137,
                            .polar_radius = 6378137};
    const McPoint origin = {0, 0, 1}, polar = {0, 90.0000001, 1}, far = {1.0000001e300, 0, 1};
    const McVertex corners[] = {{0, 0}, {1, 0}, {1, 90.0000002}};
    McRequest request = stage_request(&origin, 1, cap, 0);

    check_refusal(stage_request(&polar, 1, cap, 0), "90.0000001");
    check_refusal(stage_request(&far, 1, unit_box, 0), "1.0000001e+300");
    check_refusal(stage_request(&origin, 1, (McTemplate){MC_CIRCLE, .radius = 1.0000001e290}, 0),
                  "1.0000001e+290");
    request.shape.radius = 3000000.5;
    check_refusal(request, "3000000.5");
    request.shape = cap;
    request.rules.inside = &(McRegion){corners, &(McRing){3, false}, 1, 0};
    check_refusal(request, "90.0000002");
    request.rules = (McRuleSet){.min_distance = 123456789.5};
    check_refusal(request, "123456789.5");
}

int
main(void)
{
    RUN(test_digits_read_back);
    RUN(test_a_number_just_past_its_limit_is_printed_whole);
    return check_finish();
}
