"""What a report says, whatever form it is written in."""
