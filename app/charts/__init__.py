"""Diagrams and design charts."""
