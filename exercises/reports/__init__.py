"""What a teacher reads off the standings. Scores are added up here, but never computed."""
