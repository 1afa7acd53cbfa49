"""Where the samples go: by levels, to a tolerance, evenly, or as arcs."""
