"""The browser IDE: `state/` knows no widgets, `views/` shows it, `static/` runs in the page."""
