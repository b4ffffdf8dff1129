"""Learning with no marks at stake: Practice and "Check my working"."""
