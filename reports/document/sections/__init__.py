"""One module a group of sections. Each section is a function of the record, and `build.py` lists them in order."""
