"""From files and queries to columns of ids, numbers and places."""
