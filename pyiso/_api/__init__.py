"""The public functions: they check input, choose a method and verify the answer."""
