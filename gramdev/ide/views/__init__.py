"""Each view turns state into JSON for its script in `static/`, and its messages into calls."""
