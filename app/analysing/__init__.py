"""The second-order analysis of members, by itself and beside the codes' rules."""
