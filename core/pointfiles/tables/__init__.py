"""Text tables: head → columns → rows → blocks, and back."""
