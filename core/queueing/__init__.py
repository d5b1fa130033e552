"""What a queue does with given calls and agents."""
