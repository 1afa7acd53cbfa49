"""Programs written against past releases. They, and the numbers that they gave, never change."""
