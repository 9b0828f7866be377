"""The built-in design codes. Each registers through the `colcheck` entry-point group, like any other."""
