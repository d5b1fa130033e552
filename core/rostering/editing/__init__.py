"""What a scheduler does to a roster and its team by hand. Each edit gives a new plan."""
