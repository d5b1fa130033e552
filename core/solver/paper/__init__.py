"""The methods of Robbins & Harrison (2010), and the baselines that they measure against."""
