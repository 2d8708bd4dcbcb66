"""The parts that pages are laid out from, one module for each topic."""
