"""Schemas, example files and worked cases."""
