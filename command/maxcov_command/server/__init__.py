"""The throwaway cluster, the SQL that answers a question there, and the reports."""
