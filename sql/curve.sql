-- maxcov_curve: what each further shape buys.
\i sql/helpers.psql
\i sql/optimum.psql

-- The best two boxes do not include the best single one, so each m needs its own placement.
SELECT m, covered, total_weight, round(upper_bound::numeric, 6) AS upper_bound, proven
FROM maxcov_curve((SELECT maxcov_collect(point(x, 0), weight)
                   FROM (VALUES (0, 2), (0.9, 3), (1.8, 3), (2.7, 2)) v(x, weight)),
                  4, 0, maxcov_box(1, 1));

SELECT m, covered = optimum('circle', m) AS optimal, upper_bound >= covered AS bounded, proven
FROM maxcov_curve(few_collected(), 4, 0, maxcov_circle(1));
SELECT m, covered BETWEEN 0.8 * best AND best AS guaranteed, upper_bound >= best AS bounded, proven
FROM maxcov_curve(few_collected(), 3, 0.2, :diamond), optimum('diamond', m) best;

SELECT count(*), bool_and(covered >= before) AS never_falls,
       bool_and(proven AND covered >= (0.9 - 1e-9) * upper_bound) AS proven
FROM (SELECT *, lag(covered, 1, 0::float8) OVER (ORDER BY m) AS before
      FROM maxcov_curve(collected(), 20, 0.1, maxcov_box(4, 4))) c;

SELECT m, covered, proven
FROM maxcov_curve((SELECT maxcov_collect(point(10 * i, 0), i) FROM generate_series(1, 5) i), 3, 0,
                  maxcov_circle(1), existing => '{"(50,0)"}', candidates => '{"(10,0)","(30,0)","(50,0)"}');

-- With no weight there is still a row for each m.
SELECT m, covered, upper_bound, proven
FROM maxcov_curve((SELECT maxcov_collect(p, 0) FROM few), 2, 0.1, maxcov_circle(1));
SELECT count(*) FROM maxcov_curve(few_collected(), 0, 0.1, maxcov_circle(1));

-- Rows past full coverage cost nothing until they are read.
SET maxcov.memory_limit = '16MB';
SELECT m, covered = total_weight AS all_covered, proven
FROM (SELECT maxcov_curve(few_collected(), 9223372036854775807, 0, maxcov_circle(1)) AS c
      OFFSET 999 LIMIT 1) a, LATERAL (SELECT * FROM json_to_record(to_json(c))
                                      r(m bigint, covered float8, total_weight float8, proven bool)) b;

SELECT code, message
FROM unnest(ARRAY['-1', 'NULL']) max_m,
     failure(format('SELECT maxcov_curve(collected(), %s, 0.1, maxcov_circle(1))', max_m));
