"""Designing the steel and the section, and holding approximate methods against the exact answer."""
