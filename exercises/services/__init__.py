"""Everything that changes the tables: composing, dealing, answering, marking again and enrolling."""
