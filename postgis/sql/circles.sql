-- The smallest radius, recentring and areas. PostGIS measures every answer.

CREATE TEMP TABLE cases (name text, x float8, y float8, land geography, lake geography);
INSERT INTO cases VALUES
    ('parts and holes', 10, 50,
     'MULTIPOLYGON(((7 47, 12 48, 10 50, 12 53, 8 52, 7 47), (8.5 49, 9.5 49.5, 8.5 51, 8.5 49)), ((12 50, 13 49, 13 51, 12 50)))',
     'POLYGON((9 47, 11 47, 10 49.5, 9 47))'),
    ('the antimeridian', 180, 10, 'POLYGON((177 8, -178 7, -179 10, -177 13, 178 12, 177 8))',
     'POLYGON((179 9, -179.5 9, 180 11, 179 9))'),
    ('a pole', 0, 90, 'POLYGON((0 87, 100 88, -170 87, -80 89, 0 87), (30 89.5, 150 89.4, -100 89.7, 30 89.5))',
     'POLYGON((30 88.2, 90 88.5, 60 89.3, 30 88.2))');

CREATE FUNCTION pg_temp.spiral(x float8, y float8, count int, metres float8) RETURNS SETOF geography BEGIN ATOMIC
    SELECT ST_Project(ST_Point(x, least(y, 89.99))::geography, metres * sqrt(i::float8 / count), mod(2.39996 * i, 6.28318)::float8)
    FROM generate_series(1, count) i;
END;

CREATE TEMP TABLE homes AS
SELECT name, p, (1 + i % 5) ^ 3 AS weight FROM cases, pg_temp.spiral(x, y, 60, 4e5) WITH ORDINALITY s (p, i);
CREATE TEMP TABLE given AS
SELECT *, (SELECT maxcov_collect(p, weight) FROM homes WHERE name = c.name) AS points,
       ARRAY(SELECT pg_temp.spiral(x, y, 1, 3e5)) AS built,
       ARRAY(SELECT p FROM pg_temp.spiral(x, y, 600, 4e5) p
             WHERE ST_Covers(land, p) AND NOT ST_Covers(lake, p)) AS lots
FROM cases c;

-- The share that some centres reach.
CREATE FUNCTION pg_temp.share(place text, centers geography[], radius float8) RETURNS float8
RETURN (SELECT sum(weight * (radius >= (SELECT min(ST_Distance(c, p)) FROM unnest(centers) c))::int) / sum(weight)
        FROM homes WHERE name = place);

-- The radius is enough, a millimetre less is not, and allowed candidates do not beat the bound.
SELECT name, proven, allowed, pg_temp.share(name, centers || built, radius) >= 0.9 AS enough,
       pg_temp.share(name, centers || built, radius - 1e-3) < 0.9 AS exact,
       least_radius <= (SELECT max(radius) FROM maxcov_smallest_radius(points, 3, 0.01, 0.9, built, lots)) AS bounded
FROM given, LATERAL (
    SELECT array_agg(center) AS centers, max(radius) AS radius, max(least_radius) AS least_radius,
           bool_and(proven) AS proven, bool_and(ST_Covers(land, center) AND NOT ST_Covers(lake, center)) AS allowed
    FROM maxcov_smallest_radius(points, 3, 0.01, 0.9, existing => built, inside => land, outside => lake)) smallest
ORDER BY name COLLATE "C";

SELECT abs(2 * radius - ST_Distance(a, b, spheroid)) < 1e-5 AS half_way
FROM (VALUES ('POINT(170 -20)'::geography, 'POINT(-160 5)'::geography)) v (a, b), unnest(ARRAY[true, false]) spheroid,
     maxcov_smallest_radius((SELECT maxcov_collect(p) FROM unnest(ARRAY[a, b]) p), 1, 0, use_spheroid => spheroid);
SELECT ST_AsText(center), radius FROM maxcov_smallest_radius((SELECT maxcov_collect('POINT(1 2)'::geography)), 1);
SELECT * FROM maxcov_smallest_radius((SELECT maxcov_collect(p) FROM homes), 1);

-- Recentring keeps everyone and every rule, shortens the trips, and reports them as PostGIS does.
CREATE TEMP TABLE placed AS
SELECT name, rank, center FROM given, maxcov_place(points, 3, 0.3, maxcov_circle(2e5), existing => built,
                                                   inside => land, outside => lake, min_distance => 1.5e5);
CREATE TEMP TABLE moved AS
SELECT name, r.* FROM given g, maxcov_recenter(
    points, ARRAY(SELECT center FROM placed WHERE name = g.name ORDER BY rank), maxcov_circle(2e5),
    existing => built, inside => land, outside => lake, min_distance => 1.5e5) r;
CREATE TEMP TABLE trips AS
SELECT name, weight, before, site, after
FROM homes h JOIN given USING (name),
     LATERAL (SELECT least(min(ST_Distance(center, p)), ST_Distance(built[1], p)) AS before
              FROM placed WHERE name = h.name) old,
     LATERAL (SELECT site, ST_Distance(center, p) AS after FROM moved WHERE name = h.name
              UNION ALL SELECT 0, ST_Distance(built[1], p) ORDER BY after LIMIT 1) new;

SELECT name, max(after) <= 2e5 + 1e-6 AS kept, sum(weight * after) < sum(weight * before) AS shorter
FROM trips WHERE before <= 2e5 + 1e-6 GROUP BY name ORDER BY name COLLATE "C";
SELECT name, bool_and(ST_Covers(land, center) AND NOT ST_Covers(lake, center)) AS allowed,
       bool_and(least(ST_Distance(center, built[1]), (SELECT min(ST_Distance(center, m.center)) FROM moved
                      WHERE name = m.name AND site <> m.site)) > 1.5e5 - 1e-6) AS spaced,
       bool_and(load = total AND abs(mean_distance - mean) < 1e-6 AND abs(max_distance - longest) < 1e-6) AS figures
FROM moved m JOIN given USING (name),
     LATERAL (SELECT sum(weight) AS total, sum(weight * after) / sum(weight) AS mean, max(after) AS longest
              FROM trips WHERE (name, site) = (m.name, m.site) AND after <= 2e5 + 1e-6) recount
GROUP BY name ORDER BY name COLLATE "C";

-- Areas. A circle on the land has its area's share of the weight, between the two figures.
CREATE TEMP TABLE cells AS SELECT name, maxcov_collect_areas(land, 1000, 4000) AS cells FROM cases GROUP BY name;
SELECT name, total_weight, covered <= truth AND truth <= upper_bound AS within, covered > 0.6 * upper_bound AS close
FROM cases JOIN cells USING (name),
     LATERAL (SELECT p FROM pg_temp.spiral(x, y, 600, 4e5) p WHERE ST_Covers(land, p)
              ORDER BY ST_Distance(p, ST_Boundary(land::geometry)::geography) DESC LIMIT 1) deepest,
     LATERAL (SELECT 1000 * pi() * 3e4 ^ 2 / ST_Area(land) AS truth) t,
     maxcov_place(cells, 1, 0.5, maxcov_circle(3e4), candidates => ARRAY[p])
ORDER BY name COLLATE "C";

-- With an existing site and a rule, both kinds of cover leave no spot of the land out.
SET client_min_messages = error;
SELECT name, kind,
       radius + 1e-6 >= (SELECT max(gap)
                         FROM (SELECT geom::geography FROM ST_DumpPoints(ST_Segmentize(land, 2e4)::geometry)
                               UNION ALL SELECT unnest(lots)) spots (p),
                              LATERAL (SELECT ST_Distance(site, p) AS gap FROM unnest(centers || built) s (site)
                                       ORDER BY gap LIMIT 1) nearest) AS whole,
       NOT EXISTS (SELECT FROM unnest(centers) s (site) WHERE ST_Covers(lake, site)) AS allowed
FROM given, LATERAL (SELECT maxcov_collect_areas(l, 1, 15000) AS cells FROM (SELECT land) s (l)) c, LATERAL (
    SELECT 'fewest' AS kind, array_agg(center) AS centers, 1.5e5 AS radius
    FROM maxcov_fewest(cells, 1, 0.2, maxcov_circle(1.5e5), built, outside => lake, effort => 0.001)
    UNION ALL
    SELECT 'smallest', array_agg(center), max(radius)
    FROM maxcov_smallest_radius(cells, 4, 0.2, existing => built, outside => lake, effort => 0.01)) cover
ORDER BY name COLLATE "C", kind;
RESET client_min_messages;

-- The same calls on geometry keep the SRID.
CREATE TEMP TABLE square AS
SELECT maxcov_collect_areas(ST_Difference(ST_MakeEnvelope(0, 0, 100, 100, 27700),
                                          ST_MakeEnvelope(10, 10, 90, 90, 27700)), 36, 1) AS cells;
SELECT points_held, total_weight, srid FROM square, maxcov_info(cells);
SELECT ST_SRID(shape), round(radius) AS radius, proven FROM square, maxcov_smallest_radius(cells, 1, 0.05);
SELECT ST_AsEWKT(ST_SnapToGrid(center, 5)), round(load) AS load
FROM square, maxcov_recenter(cells, ARRAY['SRID=27700;POINT(30 40)'::geometry], maxcov_circle(100));

SELECT maxcov_collect_areas('LINESTRING(0 0, 1 1)'::geometry, 1, 1);
SELECT maxcov_collect_areas(ST_MakeEnvelope(0, 0, 1, 1, srid), 1, 1) FROM unnest(ARRAY[27700, 3857]) srid;
SELECT maxcov_collect_areas(land, 1, 1) FROM cases;
SELECT maxcov_collect_areas('POLYGON EMPTY'::geography, 1, 1) IS NULL AS skipped;
