"""Many jobs from one spreadsheet."""
