"""The form of each workshop tool. Its `result["found"]` is what the pure code gave."""
