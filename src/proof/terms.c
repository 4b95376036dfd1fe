/*
 * terms.c
 *    Scaling weights to whole numbers and back, and turning a share into a target.
 */
#include "proof/terms.h"

#include <float.h>

#include "base/digits.h"

int
mc_scale_for(double total)
{
    int exponent;

    (void) frexp(total, &exponent);
    return 61 - exponent;
}

void
mc_check_accuracy(McContext *context, double eps, double effort)
{
    if (!(eps >= 0 && eps < 1))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "eps must be at least 0 and below 1, not %s",
                MC_DIGITS(eps));
    if (!(effort >= 0))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "effort must not be negative, but is %s",
                MC_DIGITS(effort));
}

double
mc_weight(const McTerms *terms, int64_t weight)
{
    return ldexp((double) weight, -terms->scale);
}

double
mc_weight_above(const McTerms *terms, int64_t weight)
{
    double near = mc_weight(terms, weight), back = ldexp(near, terms->scale);

    return back < 0x1p62 && (int64_t) back < weight ? nextafter(near, INFINITY) : near;
}

double
mc_weight_below(const McTerms *terms, int64_t weight)
{
    double near = mc_weight(terms, weight), back = ldexp(near, terms->scale);

    return back >= 0x1p62 || (int64_t) back > weight ? nextafter(near, 0) : near;
}

int64_t
mc_target(const McTerms *terms, double share, int64_t everything)
{
    /* The product is taken near 1, since a subnormal one would lose its digits. */
    int exponent;
    double total = frexp(terms->total, &exponent);
    double wanted = share * total * (1 - MC_SHARE_ROUNDING) - ldexp(terms->built, -exponent);
    double scaled = fmax(ceil(ldexp(wanted, terms->scale + exponent)), 0);

    return share == 1 || scaled >= (double) everything ? everything : (int64_t) scaled;
}
