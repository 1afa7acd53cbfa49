"""A seeded random walk of user actions, to find the next crash before a user does.

A new feature gets a row in `actions.ACTIONS`. New settings are found by themselves.
"""
