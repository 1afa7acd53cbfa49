"""What the user sees: the sidebar, menu entries and the overlay. It only reads."""
