"""The demonstration site: the published examples, a practice comparison, and accounts to try them with."""
