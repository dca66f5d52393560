"""A whole assessment: each table's role is worked out, and together they make one stock."""
