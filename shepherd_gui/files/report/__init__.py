"""Reports as PDF, Word documents and HTML."""
