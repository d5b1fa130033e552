"""The Holidays and events tab: whose holidays, the events, and what they do to this week."""
