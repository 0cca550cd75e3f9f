"""Reasons, found from the model itself, why a pass may not mean what its author thinks."""
