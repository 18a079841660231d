"""One module a format. Renderers only set what the document model holds; they compute and round nothing."""
