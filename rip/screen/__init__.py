"""From a design to a Screen."""
