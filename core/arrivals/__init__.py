"""How many calls may come: learning from history, and sampling possible weeks."""
