"""Pages for those who come from a learning platform. Only these may stand in its frames."""
