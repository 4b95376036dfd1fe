-- Circles in metres anywhere on the Earth, judged by PostGIS.
CREATE TEMP TABLE spots (spot text, origin geography);
INSERT INTO spots VALUES
    ('equator', 'POINT(0 0)'), ('London', 'POINT(-0.1 51.5)'), ('antimeridian', 'POINT(180 -17)'),
    ('north pole', 'POINT(0 90)'), ('by the south pole', 'POINT(100 -89.99999)');
CREATE TEMP TABLE radii AS SELECT unnest(ARRAY[1, 5e3, 2e6]::float8[]) AS radius;

-- The point at a bearing and distance on PostGIS's sphere, by turning a place near (0, 0).
CREATE FUNCTION pg_temp.turned(origin geography, bearing float8, distance float8)
RETURNS geography BEGIN ATOMIC
    SELECT ST_MakePoint(degrees(atan2(ST_Y(v), ST_X(v))),
                        degrees(atan2(ST_Z(v), sqrt(ST_X(v) ^ 2 + ST_Y(v) ^ 2))))::geography
    FROM (VALUES (distance / 6371008.771415059)) AS arc (angle),
         ST_MakePoint(cos(angle), sin(angle) * sin(bearing), sin(angle) * cos(bearing)) AS start,
         ST_RotateZ(ST_RotateY(start, -radians(ST_Y(origin::geometry))),
                    radians(ST_X(origin::geometry))) AS v;
END;

-- The same pattern at every spot.
CREATE TEMP TABLE demand AS
SELECT spot, radius, 1 + i % 5 AS weight,
       pg_temp.turned(origin, i * 2.4, radius * 3 * sqrt((hashint4(i) & 1023) / 1024.0)) AS p
FROM spots, radii, generate_series(1, 30) i;
CREATE TEMP TABLE sets AS
SELECT spot, radius, maxcov_collect(p, weight) AS points FROM demand GROUP BY spot, radius;
CREATE TEMP TABLE placed AS
SELECT spot, radius, spheroid, answer.*
FROM sets, unnest(ARRAY[false, true]) AS spheroid,
     maxcov_place(points, 2, 0, maxcov_circle(radius), use_spheroid => spheroid) AS answer;
CREATE TEMP VIEW totals AS
SELECT spot, radius, spheroid, max(covered) AS covered, bool_and(proven) AS proven,
       array_agg(center) AS centers
FROM placed GROUP BY spot, radius, spheroid;
CREATE FUNCTION pg_temp.recount(at text, size float8, centers geography[], spheroid boolean)
RETURNS bigint
    RETURN (SELECT sum(weight) FROM demand WHERE (spot, radius) = (at, size) AND EXISTS (
                SELECT FROM unnest(centers) AS center
                WHERE ST_DWithin(center, p, radius + 1e-6, spheroid)));

SELECT radius, spheroid, count(*) AS spots, bool_and(proven) AS proven,
       bool_and(covered = pg_temp.recount(spot, radius, centers, spheroid)) AS recounted
FROM totals GROUP BY radius, spheroid ORDER BY radius, spheroid;

-- On the sphere the optimum is the same wherever the pattern lies.
SELECT radius, count(DISTINCT covered) AS optima
FROM totals WHERE NOT spheroid GROUP BY radius ORDER BY radius;

-- A polygon holds its circle where the edges come nearest, and not much more at the corners.
SELECT radius, bool_and(ST_Covers(shape, rim) = (reach = 1)) AS fits
FROM placed, generate_series(0, 63) AS edge, (VALUES (0, 1), (0.5, 1.002)) AS probes (turn, reach),
     radians(((edge + turn) * 360 / 64)::float8) AS bearing,
     LATERAL (SELECT CASE WHEN spheroid THEN ST_Project(center, radius * reach, bearing)
                          ELSE pg_temp.turned(center, bearing, radius * reach) END) AS near (rim)
GROUP BY radius ORDER BY radius;
SELECT radius, bool_and(ST_Covers(shape, p) = (distance <= radius)) AS holds_what_it_covers
FROM placed JOIN demand USING (spot, radius), ST_Distance(center, p, spheroid) AS distance
WHERE distance NOT BETWEEN radius AND radius * 1.002
GROUP BY radius ORDER BY radius;

-- The boundary is PostGIS's to a micrometre, on the spheroid that the SRID names.
SELECT srid, spheroid, count(*) AS pairs,
       bool_and(EXISTS (SELECT FROM maxcov_place(points, 1, 0, maxcov_circle(distance),
                            candidates => ARRAY[site], use_spheroid => spheroid))) AS reaches,
       bool_or(EXISTS (SELECT FROM maxcov_place(points, 1, 0, maxcov_circle(distance - 1e-6),
                            candidates => ARRAY[site], use_spheroid => spheroid))) AS overreaches
FROM spots, radii, generate_series(0, 3) AS bearing, unnest(ARRAY[false, true]) AS spheroid,
     unnest(ARRAY[4326, 4267, 4047]) AS srid,
     geography(ST_SetSRID(origin::geometry, srid)) AS site,
     geography(ST_SetSRID(pg_temp.turned(origin, bearing, radius)::geometry, srid)) AS p,
     ST_Distance(site, p, spheroid) AS distance,
     LATERAL (SELECT maxcov_collect(only_point, 1) AS points FROM unnest(ARRAY[p]) only_point) AS s
GROUP BY srid, spheroid ORDER BY srid, spheroid;
SELECT ST_SRID((max_coverage('SRID=4267;POINT(-90 40)'::geography, 1, 1, 0, maxcov_circle(9)))[1]);

-- Some versions of PROJ take another body than the Earth only if it has a name.
INSERT INTO spatial_ref_sys (srid, srtext)
VALUES (990001, 'GEOGCS["Moon",DATUM["Moon",SPHEROID["Moon",1737400,0]],PRIMEM["Reference",0],'
                'UNIT["degree",0.0174532925199433]]');
SELECT max_coverage('SRID=990001;POINT(0 0)'::geography, 1, 1, 0, maxcov_circle(9));
DELETE FROM spatial_ref_sys WHERE srid = 990001;

-- The aggregate gives the shapes of maxcov_place.
SELECT bool_and(spheroid::text = (SELECT array_agg(shape ORDER BY rank)::text FROM placed
                                  WHERE (spot, radius, spheroid) = (a.spot, 5e3, true))) AS oblate,
       bool_and(sphere::text = (SELECT array_agg(shape ORDER BY rank)::text FROM placed
                                WHERE (spot, radius, spheroid) = (a.spot, 5e3, false))) AS sphere
FROM (SELECT spot, max_coverage(p, weight, 2, 0, maxcov_circle(5e3)) AS spheroid,
             max_coverage(p, weight, 2, 0, maxcov_circle(5e3), false) AS sphere
      FROM demand WHERE radius = 5e3 GROUP BY spot) AS a;

-- Existing sites and candidates, against trying every candidate.
SELECT bool_and(covered = (SELECT max(pg_temp.recount(spot, radius, ARRAY[origin, lot], true))
                           FROM unnest(lots) AS lot)) AS optimal,
       bool_and(center::text = lots[candidate]::text) AS at_candidates, count(*) AS cases
FROM sets JOIN spots USING (spot),
     LATERAL (SELECT array_agg(pg_temp.turned(origin, i, 1.5 * radius)) AS lots
              FROM generate_series(1, 6) i) AS land,
     maxcov_place(points, 1, 0, maxcov_circle(radius), existing => ARRAY[origin],
                  candidates => lots);

-- The curve and the fewest circles agree with maxcov_place.
SELECT bool_and(curve.covered = totals.covered) AS curve
FROM sets JOIN totals USING (spot, radius),
     maxcov_curve(points, 2, 0, maxcov_circle(radius), use_spheroid => spheroid) AS curve
WHERE m = 2;
SELECT bool_and(fewest.shapes = 2 AND fewest.covered >= totals.covered) AS fewest
FROM sets JOIN totals USING (spot, radius),
     LATERAL (SELECT count(*) AS shapes,
                     pg_temp.recount(spot, radius, array_agg(center), spheroid) AS covered
              FROM maxcov_fewest(points,
                                 (totals.covered - 0.5) / (maxcov_info(points)).total_weight,
                                 0, maxcov_circle(radius), use_spheroid => spheroid)) AS fewest;

-- With cells, whose size is in metres, the answer still brackets that for the original rows.
SELECT bool_and(coarse.covered <= pg_temp.recount(spot, radius, coarse.centers, true)) AS covered,
       bool_and(coarse.upper_bound >= totals.covered) AS bound
FROM (SELECT spot, radius, maxcov_collect(p, weight, radius / 2) AS points
      FROM demand GROUP BY spot, radius) AS cells JOIN totals USING (spot, radius),
     LATERAL (SELECT max(covered) AS covered, max(upper_bound) AS upper_bound,
                     array_agg(center) AS centers
              FROM maxcov_place(points, 2, 0.6, maxcov_circle(radius))) AS coarse
WHERE spheroid;

-- A parallel plan gives the same answer.
CREATE TABLE crowd AS SELECT p, weight FROM demand WHERE radius = 5e3;
\set query 'SELECT md5(max_coverage(p, weight, 4, 0.1, maxcov_circle(5e3))::text) FROM crowd'
:query \gset serial_
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
ALTER TABLE crowd SET (parallel_workers = 2);
EXPLAIN (COSTS OFF) :query;
SELECT md5 = :'serial_md5' AS same FROM (:query) AS parallel;
DROP TABLE crowd;
