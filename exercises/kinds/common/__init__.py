"""What several kinds of exercise share."""
