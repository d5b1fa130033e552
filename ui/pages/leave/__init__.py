"""The Leave page: requests, their verdicts, and the year of people by days."""
