"""Text files of points: text → survey → rows → assembly, and back."""
