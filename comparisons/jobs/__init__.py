"""Background work. `queue` puts a job in, `running` does it once, and each other module is one kind of job."""
