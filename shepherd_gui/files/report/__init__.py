"""Reports as PDF, and as HTML for word processors."""
