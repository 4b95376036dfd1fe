"""The maxcov command. docs/architecture.md has a map of it."""
