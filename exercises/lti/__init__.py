"""LTI 1.3: what is said to a learning platform, and what is believed of it."""
