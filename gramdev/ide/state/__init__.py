"""What one browser tab knows. Everything here runs on the page's own loop, never in a worker."""
