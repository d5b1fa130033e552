"""Leave: what a day away counts for, requests and balances, verdicts, and the room for more."""
