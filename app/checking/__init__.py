"""The check pipeline: combinations, design actions, resistance, verdict and trace."""
