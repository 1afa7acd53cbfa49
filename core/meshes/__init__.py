"""New vertices for a mesh that is given as arrays."""
