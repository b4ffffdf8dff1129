"""What is true about sizes, as pure Python: no database, request or clock."""
