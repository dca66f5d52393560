"""The open document, its analysis, the workers that compute it, and its autosave."""
