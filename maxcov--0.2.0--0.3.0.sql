\echo Use "ALTER EXTENSION maxcov UPDATE" to load this file. \quit
