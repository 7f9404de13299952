"""Tagged text: its model in memory, its readers and its writers."""
