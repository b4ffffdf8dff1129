"""A made-up class, whose simulated slips go through the real marking."""
