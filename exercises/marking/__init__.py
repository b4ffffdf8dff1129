"""Read an answer, compare it, follow it through and name the mistake. No database, request or clock."""
