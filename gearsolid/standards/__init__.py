"""Tables from the standards."""
