"""One module a step of an evaluation. `evaluation.pipeline` puts them in order."""
