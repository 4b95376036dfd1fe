\echo Use "ALTER EXTENSION maxcov_postgis UPDATE" to load this file. \quit
