"""Reading what users write: column files, project files and load tables."""
