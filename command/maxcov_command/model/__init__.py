"""From columns to a checked question. Nothing here needs a server."""
