"""The pages of the window. Each shows the plan and makes edits to it."""
