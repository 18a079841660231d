"""The tables of the report and of the site's pages. A function gives None where it has nothing to show."""
