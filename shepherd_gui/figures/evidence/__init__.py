"""What stock-recruit data show."""
