"""A stock as its data describe it: through the years, by age, and in outline."""
