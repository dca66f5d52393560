"""The pages that a manager acts on, and their wording."""
