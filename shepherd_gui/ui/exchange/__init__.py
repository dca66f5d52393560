"""Projects and data in; projects, figures and reports out."""
