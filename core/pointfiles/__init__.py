"""Files of points. Each format is read into a `Listing`, of which `assembly` makes the curves."""
