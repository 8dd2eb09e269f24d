"""What every layer shares: errors, limits, and the control and trace of a running call."""
