"""Results on their way in: what is sent, where it belongs, and who still owes some."""
