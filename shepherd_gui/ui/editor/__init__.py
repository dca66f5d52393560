"""Controls that edit a scenario, and the forms that hold them."""
