"""Pages for anyone with an account, or about to get one."""
