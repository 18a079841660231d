"""A comparison on the site: its records, actions, access rules, pages and API."""
