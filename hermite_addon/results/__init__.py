"""A result's life: made from a source, kept on it, previewed and brought up to date."""
