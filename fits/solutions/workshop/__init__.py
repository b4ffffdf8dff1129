"""The working of each workshop calculation."""
