"""The rules that the readers of power and water networks share."""
