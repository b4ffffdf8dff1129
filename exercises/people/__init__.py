"""Names and passwords. No database, request or clock."""
