"""What points alone say about a curve: which of them repeat, and its tangents."""
