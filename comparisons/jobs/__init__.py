"""Background work: `queue` puts a job in, `running` does it once, `recovery` restarts it. The rest are its kinds."""
