"""Reading forecasts, saving plans and exporting rosters."""
