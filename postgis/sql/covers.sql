-- What counts as covered agrees with PostGIS, on the boundary too.
SET jit = off;

-- On geometry a circle holds a point at the very distance, and not a bit below it. That distance is
-- the plain formula's. PostGIS may fuse its multiplications, as on ARM, so it agrees only to 1e-15.
SELECT count(*) AS circles, count(*) FILTER (WHERE covered) AS covered,
       count(*) FILTER (WHERE covered <> (distance <= radius)) AS against_formula,
       count(*) FILTER (WHERE covered <> ST_DWithin(center, p, radius) AND abs(factor - 1) >= 1e-15)
           AS against_postgis
FROM (SELECT ST_Point(i / 10.0, j / 10.0) AS p, maxcov_collect(ST_Point(i / 10.0, j / 10.0), 1) AS points
      FROM generate_series(1, 20) i, generate_series(1, 20) j GROUP BY i, j) sets,
     ST_Point(0, 0) AS center, sqrt(ST_X(p) * ST_X(p) + ST_Y(p) * ST_Y(p)) AS distance,
     unnest(ARRAY[1 + 10 * 2 ^ -53, 1, 1 - 2 ^ -53, 1 - 10 * 2 ^ -53]::float8[]) AS factor,
     LATERAL (SELECT distance * factor AS radius) size,
     LATERAL (SELECT EXISTS (
         SELECT FROM maxcov_place(points, 1, 0, maxcov_circle(radius), candidates => ARRAY[center]))
         AS covered) ours;

-- Far from the origin, on decimal coordinates that the shapes fit exactly.
CREATE TEMP TABLE utm AS
SELECT maxcov_collect(ST_Point(500000, y, 32633), 1) AS points FROM unnest('{4649776,4649778.4}'::float8[]) y;
SELECT covered, upper_bound, proven FROM utm, maxcov_place(points, 1, 0, maxcov_box(2.4, 2.4))
UNION ALL
SELECT covered, upper_bound, proven FROM utm, maxcov_place(points, 1, 0, maxcov_circle(1.2))
UNION ALL
SELECT covered, upper_bound, proven FROM utm, maxcov_place(points, 1, 0, polygon(maxcov_box(2.4, 2.4)));

-- On geography the outline holds every covered point, down to the smallest radius.
CREATE TEMP TABLE rims AS
SELECT radius, place, center, ST_Project(center, radius * (1 - 1e-3 * (i % 2)), i * pi() / 32) AS p
FROM unnest('{0.001,0.01,0.1,1,30}'::float8[]) radius, generate_series(1, 20) place,
     LATERAL (SELECT ST_Point(17.3 * place - 175, 8.1 * place - 85)::geography AS center) given,
     generate_series(0, 63) i;
SELECT radius, count(*) > 300 AS tried, count(*) FILTER (WHERE NOT ST_Covers(placed.shape, p)) AS missed
FROM (SELECT radius, place, maxcov_collect(p, 1) AS points, array_agg(DISTINCT center) AS centers
      FROM rims GROUP BY 1, 2) sets JOIN rims USING (radius, place),
     maxcov_place(points, 1, 0, maxcov_circle(radius), candidates => centers) placed
WHERE ST_DWithin(placed.center, p, radius)
GROUP BY 1 ORDER BY 1;

-- Given centres on the Earth cover no more than the bound for free ones allows.
SELECT count(*) FILTER (WHERE free.upper_bound < given.covered) AS false_bounds,
       count(*) FILTER (WHERE given.covered = 2) > 1 AS both_covered
FROM generate_series(0, 10) tenths, ST_Point(0, 0) center,
     LATERAL (SELECT maxcov_collect(ST_Point(side * degrees((100 + tenths * 1e-7) / 6378137), 0)::geography, 1) AS points
              FROM unnest('{-1,1}'::int[]) side) pair,
     maxcov_place(points, 1, 0.6, maxcov_circle(100), candidates => ARRAY[center::geography]) given,
     maxcov_place(points, 1, 0, maxcov_circle(100), method => 'greedy') free;

-- A certificate's points have the set's type and SRID.
SELECT ST_AsEWKT(p), multiplier, upper_bound FROM utm, maxcov_certificate(points, 0, 0, maxcov_box(1, 1));

-- A type from a later PostGIS is unsupported; a value that is cut short is damaged.
BEGIN;
UPDATE pg_cast SET castmethod = 'b', castfunc = 0
WHERE castsource = 'bytea'::regtype AND casttarget = 'geometry'::regtype;
SAVEPOINT forged;
SELECT maxcov_collect('\x000000401000000000000000'::bytea::geometry, 1) \gset
\echo :LAST_ERROR_SQLSTATE
ROLLBACK TO forged;
SELECT maxcov_collect('\x0000004001000000'::bytea::geometry, 1) \gset
\echo :LAST_ERROR_SQLSTATE
ROLLBACK;
