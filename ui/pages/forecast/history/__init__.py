"""The History tab: what was learned from past weeks, the unusual days, and the backtest."""
