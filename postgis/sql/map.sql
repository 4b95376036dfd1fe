-- maxcov_map on geometry and geography.

-- On a map of the world, the line across its seam is drawn in two parts.
SELECT substring(picture FROM '<title>([^<]*)') AS headline,
       length(substring(picture FROM 'class="lines"[^>]* d="([^"]*)'))
       - length(replace(substring(picture FROM 'class="lines"[^>]* d="([^"]*)'), 'M', '')) AS parts
FROM (SELECT maxcov_map(array_agg(ST_Point(lon + 20, 0)::geography),
                        demands => array_agg(ST_Point(lon, 10)::geography),
                        served_by => array_agg(i::int)) AS picture
      FROM generate_series(-180, 160, 20) WITH ORDINALITY AS ring (lon, i)) AS drawing;

SELECT substring(maxcov_map(ARRAY['SRID=3035;POINT(0 0)'::geometry], '{Mill}',
                            demands => ARRAY['SRID=3035;POINT(1 1)'::geometry], served_by => '{1}',
                            extent => ST_MakeEnvelope(-5, -5, 5, 5)) FROM '<title>([^<]*)');
SELECT maxcov_map(ARRAY['SRID=3857;POINT(0 0)'::geometry],
                  demands => ARRAY['SRID=3035;POINT(1 1)'::geometry]);
