"""Map formats, and the projection between degrees and metres."""
