-- maxcov_smallest_radius and maxcov_recenter.
\i sql/helpers.psql

CREATE TABLE line (p point, weight float8);
INSERT INTO line VALUES ('(0,0)', 5), ('(2,0)', 1), ('(10,0)', 3), ('(16,0)', 3), ('(100,0)', 1);
CREATE FUNCTION five() RETURNS maxcov_points RETURN (SELECT maxcov_collect(p, weight) FROM line);

-- The radius is exact, and is 0 once there is a circle for each place that is needed.
SELECT m, share, count(center) AS circles, max(radius) AS radius, max(covered) AS covered,
       bool_and(proven AND least_radius BETWEEN radius * (1 - 1.1e-6) AND radius) AS proven
FROM unnest(ARRAY[1, 2, 3, 4, 5, 1000000000000]) m, unnest(ARRAY[1, 0.8]) share,
     maxcov_smallest_radius(five(), m, 0, share)
GROUP BY m, share ORDER BY share DESC, m;

SELECT rank, center, shape, candidate, weight, gain, covered, total_weight, radius, proven
FROM maxcov_smallest_radius(five(), 3, 0);
SELECT rank, shape, weight, gain, covered, least_radius, proven
FROM maxcov_smallest_radius(five(), 2, share => 0.8, existing => ARRAY[point(10, 0)]);

-- Candidates keep their subscripts, and regions hold the centres off.
SELECT rank, center, candidate, radius, proven
FROM maxcov_smallest_radius(five(), 2, 0, candidates => '[5:8]={"(100,3)",NULL,"(4,0)","(7,0)"}');
SELECT round(radius::numeric, 4) AS radius, center[1] >= 120 AS allowed, proven
FROM maxcov_smallest_radius(five(), 1, 0, inside => ARRAY[polygon '(0,120),(90,120),(0,200)']);

-- With no new circle, one row carries the radius.
SELECT rank, center, covered, radius, proven
FROM maxcov_smallest_radius(five(), 0, existing => ARRAY[point(0, 0), point(90, 0)]);
SELECT rank, center, covered, radius, proven
FROM maxcov_smallest_radius((SELECT maxcov_collect(p, 0) FROM line), 2);
SELECT count(*) FROM maxcov_smallest_radius(NULL::maxcov_points, 2);

-- A recount agrees, and maxcov_place cannot cover as much with the least radius.
CREATE TABLE plan AS SELECT * FROM maxcov_smallest_radius(collected(), 5, 0.02, 0.9);
SELECT audit('(SELECT *, (SELECT max(covered) FROM plan) AS upper_bound FROM plan) p', 0);
SELECT max(covered / total_weight) BETWEEN 0.9 AND 0.901 AS reached FROM plan;
SELECT max(covered / total_weight) < 0.9 AS falls_short
FROM maxcov_place(collected(), 5, 0.001, maxcov_circle((SELECT max(least_radius) FROM plan)));

-- An unproven radius says so.
SET maxcov.require_proof = on;
SELECT code, split_part(detail, '.', 1) AS cause FROM unnest(ARRAY[
    'collected(), 20, effort => 0',
    '(SELECT maxcov_collect(p, weight, 3) FROM towns), 8']) arguments,
    failure(format('SELECT * FROM maxcov_smallest_radius(%s)', arguments));
RESET maxcov.require_proof;

SELECT arguments, code, message FROM unnest(ARRAY[
    '0', '-1', 'NULL', '1.5', '1, share => 2', '1, eps => 1', '1, candidates => ''{}''',
    '1, inside => ''{}''', '1, existing => ARRAY[point(''NaN'', 0)]']) arguments,
    failure(format('SELECT * FROM maxcov_smallest_radius(five(), %s)', arguments));

-- A centre goes to the town, or as near as the farm, the margin and the rules let it.
CREATE FUNCTION lopsided() RETURNS maxcov_points
RETURN (SELECT maxcov_collect(p, w) FROM (VALUES (point(0, 0), 100000), (point(9, 0), 1)) v (p, w));
CREATE FUNCTION rounded(p point) RETURNS point
RETURN point(round(p[0]::numeric, 1), round(p[1]::numeric, 1));

SELECT site, center, shape, load, round(mean_distance::numeric, 6) AS mean, max_distance
FROM maxcov_recenter(lopsided(), ARRAY[NULL, point(4.5, 0), point(500, 0)], maxcov_circle(10));
SELECT radius, margin, rounded(center), max_distance <= greatest(radius - margin, 4.5001) AS within
FROM (VALUES (6, 0), (6, 1), (6, 3)) v (radius, margin),
     maxcov_recenter(lopsided(), ARRAY[point(4, 1)], maxcov_circle(radius), margin => margin);
SELECT rounded(center), load
FROM maxcov_recenter(lopsided(), ARRAY[point(4.5, 0)], maxcov_circle(12),
                     outside => ARRAY[polygon '(-1,-9),(3,-9),(3,9),(-1,9)']);
SELECT rounded(center), load
FROM maxcov_recenter(lopsided(), ARRAY[point(4.5, 0)], maxcov_circle(10),
                     existing => ARRAY[point(8, 0)], min_distance => 3);

-- A centre that breaks a rule is moved, if its points can go with it.
SELECT rounded(center), load
FROM maxcov_recenter(lopsided(), ARRAY[point(4.5, 0)], maxcov_circle(10),
                     inside => ARRAY[polygon '(-5,2),(9,2),(0,7)']);

-- On the towns nobody is lost, the loads are right, and the trips are shorter.
CREATE TABLE placed AS SELECT * FROM maxcov_place(collected(), 6, 0.02, maxcov_circle(9));
CREATE TABLE moved AS
SELECT * FROM maxcov_recenter(collected(), ARRAY(SELECT center FROM placed), maxcov_circle(9));
SELECT bool_and(p <@ ANY (SELECT shape FROM moved)) AS kept,
       sum(weight * (SELECT min(p <-> center) FROM moved))
           < sum(weight * (SELECT min(p <-> center) FROM placed)) AS shorter
FROM towns WHERE p <@ ANY (SELECT shape FROM placed);
SELECT bool_and(load = (SELECT sum(weight) FROM towns WHERE p <@ m.shape AND m.site = (
                            SELECT site FROM moved ORDER BY p <-> center LIMIT 1))) AS loads
FROM moved m;

SELECT count(*) FROM maxcov_recenter(lopsided(), NULL, maxcov_circle(1));
SELECT arguments, code, message FROM unnest(ARRAY[
    'NULL', 'maxcov_circle(10), margin => 10', 'maxcov_circle(10), margin => -1',
    'maxcov_circle(10), margin => NULL', 'maxcov_circle(10), min_distance => -1',
    'maxcov_circle(10), inside => ARRAY[polygon ''(0,20),(9,20),(0,27)'']']) arguments,
    failure(format('SELECT * FROM maxcov_recenter(lopsided(), ''[3:3]={"(4.5,0)"}'', %s)', arguments));
