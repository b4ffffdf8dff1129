"""The picture of each workshop calculation."""
