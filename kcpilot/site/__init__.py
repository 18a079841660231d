"""Running a site: its data folder and database, and the one process that serves it on a laptop."""
