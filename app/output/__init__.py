"""Results as text, JSON, CSV and workbooks."""
