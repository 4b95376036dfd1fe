-- maxcov_certificate. test/recipes/test_checker.py confirms its prices.
\i sql/helpers.psql

CREATE TABLE proof AS SELECT * FROM maxcov_certificate(collected(), 10, 0.05, maxcov_circle(3));
SELECT count(*) = count(DISTINCT p::text) AS listed_once,
       bool_and(multiplier > 0 AND multiplier <= weight) AS in_range,
       count(DISTINCT (price, upper_bound)) AS prices,
       abs((SELECT sum(weight) FROM towns) - sum(multiplier) + 10 * max(price) - max(upper_bound))
           < 1e-6 AS adds_up,
       (SELECT max(covered) FROM maxcov_place(collected(), 10, 0.05, maxcov_circle(3)))
           BETWEEN 0.95 * max(upper_bound) AND max(upper_bound) AS proves_eps
FROM proof JOIN (SELECT p::text AS place, weight FROM towns) demand ON place = p::text;

-- Nothing under an existing shape has a multiplier, and no candidate holds more than the price.
CREATE TABLE lots AS SELECT p AS center FROM towns WHERE id % 50 = 0;
CREATE TABLE among_lots AS
SELECT * FROM maxcov_certificate(collected(), 5, 0.05, maxcov_circle(3),
                                 existing => ARRAY(SELECT p FROM towns WHERE id = 1),
                                 candidates => ARRAY(TABLE lots));
SELECT count(*) > 1000 AS many, count(*) FILTER (WHERE p <@ (SELECT circle(p, 3) FROM towns WHERE id = 1)) AS under
FROM among_lots;
SELECT bool_and(held <= price * (1 + 1e-9)) AS within, max(held / price) > 0.9 AS tight
FROM (SELECT sum(multiplier) AS held, max(price) AS price
      FROM lots JOIN among_lots ON p <@ circle(center, 3) GROUP BY center::text) loads;

-- Repeated rows are one point. With no shapes the bound is 0, and with enough of them no row is needed.
CREATE TABLE few AS
SELECT maxcov_collect(p, 2) AS points FROM unnest('{"(0,0)","(0,0)","(5,0)"}'::point[]) p;
SELECT m, p, multiplier, upper_bound
FROM few, generate_series(0, 2) m LEFT JOIN LATERAL maxcov_certificate(points, m, 0, maxcov_box(1, 1)) ON true;

-- Three points that pair up in three ways, twice: six halves of shapes cover all, and three whole
-- ones do not. No multipliers prove that, and a notice says so.
SELECT count(*) AS multipliers
FROM maxcov_certificate((SELECT maxcov_collect(point(x + 9 * copy, y), 1)
                         FROM (VALUES (0, 0), (0.95, 0), (0.475, 0.82)) triangle (x, y),
                              generate_series(0, 1) copy), 3, 0, maxcov_circle(0.5));

SELECT count(*) FROM maxcov_certificate(NULL, 1, 0.05, hexagon(1));
SELECT code, message
FROM unnest(ARRAY['(SELECT maxcov_collect(p, weight, 1) FROM towns), 1, 0.05', 'collected(), -1, 0.05',
                  'collected(), NULL, 0.05', 'collected(), 1, 1']) arguments,
     failure(format('SELECT maxcov_certificate(%s, maxcov_circle(1))', arguments));
