"""What a pilot hands in to the KCDB, as JSON and as a workbook."""
