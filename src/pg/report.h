/*
 * report.h
 *    The notices and warnings: that an answer is not proven, or that the input looks mistaken.
 */
#ifndef MAXCOV_PG_REPORT_H
#define MAXCOV_PG_REPORT_H

#include "pg/host.h"
#include "solve/engine.h"

/*
 * Sends the WARNING, or under maxcov.require_proof the ERROR, unless the answer is proven or no
 * proof was tried for. `takes_effort` says whether the SQL call has that argument. `detail` is
 * NULL or a sentence.
 */
extern void maxcov_report_proof(const McProof *proof, double eps, bool takes_effort,
                                const char *detail);

/* One message speaks for a whole curve, with its worst ratio. */
extern void maxcov_report_curve(McContext *context, const McCurve *curve, double eps);

/* For the fewest shapes or sites. Where nearly everything is covered, a miss is only a NOTICE. */
extern void maxcov_report_count(const McProof *proof, double eps, const char *things, size_t count,
                                int64 least);

/* Sends a NOTICE if a certificate's bound is too high to prove eps. It is valid all the same. */
extern void maxcov_report_certificate(const McProof *proof, double eps);

/* True the first time in a statement that it sees this variable, which starts as 0. */
extern bool maxcov_is_first_in_statement(int64 *last);

/* Sends a notice if points with no SRID look like degrees, and the shape like metres. */
extern void maxcov_report_degrees(const McTemplate *shape, McExtent points, int32 srid);

/* Sends a notice about the first existing site that is far outside the points' extent. */
extern void maxcov_report_far_sites(McContext *context, const McRequest *request, McExtent points,
                                    const int32 *subscripts);

/* Sends a notice, once in a statement, that an argument has an id that is in no "pair" or "trip".
 */
extern void maxcov_report_unknown_site(const char *argument, const char *id, const char *row);

#endif
