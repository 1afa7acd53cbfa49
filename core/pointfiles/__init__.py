"""Text files of points: bytes → text → table → columns → curves, and back."""
