/*
 * certificate.c
 *    mc_certificate(): the exact solver finds the shape that holds the most of its multipliers.
 */
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "instance.h"

static Coverable coverable;

static McProof
judge_certificate(const Instance *instance)
{
    McRequest request = instance->request;
    McCertificate certificate = ask_certificate(&request, instance->m);

    audit_certificate(&request, instance->m, &certificate);
    coverable_find(&coverable, &request, OPTIMUM_TIE);
    CHECK(at_most(optimum(&coverable, instance->m), certificate.proof.upper_bound));
    request.points = (McView){.count = certificate.count, .points = certificate.points};
    coverable_find(&coverable, &request, OPTIMUM_TIE);
    CHECK_THAT(at_most(optimum(&coverable, 1), certificate.price),
               "a shape holds %.17g, but the price is %.17g", optimum(&coverable, 1),
               certificate.price);
    free(certificate.points);
    return certificate.proof;
}

static void
in_the_plane(Instance *instance)
{
    static const double efforts[] = {0, 1e-4, 0.01};

    instance->m = random_integer(&instance->random, 0, 7);
    instance->request.effort = RANDOM_ELEMENT(&instance->random, efforts);
    draw_forced(instance);
    draw_sites(instance);
    draw_offset(instance);
    judge_certificate(instance);
}

static void
on_the_earth(Instance *instance)
{
    instance->request.effort = 0.01;
    draw_sites(instance);
    draw_earth(instance, false);
    judge_certificate(instance);
}

/* The relaxation may have a gap that no multipliers close, and the search must still end. */
static void
infinite_effort_ends(Instance *instance)
{
    McProof proof = judge_certificate(instance);

    /* One shape has no gap, and more have a small one. */
    CHECK(proof.verdict == MC_PROVEN || (instance->m > 1 && proof.ratio > 0.85));
}

int
main(void)
{
    RUN_PROPERTY(in_the_plane, 200);
    RUN_PROPERTY(on_the_earth, 30);
    RUN_PROPERTY(infinite_effort_ends, 100);
    return check_finish();
}
